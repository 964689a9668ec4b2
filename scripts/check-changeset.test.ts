import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { cartWith, tempRepository } from "../packages/cli/src/diff/repository.test-util.js";
import { tempFolder } from "../packages/cli/src/support/run-cli.test-util.js";

const SCRIPT = fileURLToPath(new URL("check-changeset.ts", import.meta.url));
const TSX = pathToFileURL(createRequire(import.meta.url).resolve("tsx")).href;
const CART = "schemas/2026-01-01/cart.json";
const changeset = (bump) => `---\n"@ucp/schemas": ${bump}\n---\n\nWhy.\n`;

function check(cwd, ...args) {
  const env = { ...process.env, GITHUB_BASE_REF: "" };
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ["--conditions=ucp-source", "--import", TSX, SCRIPT, ...args],
    { cwd, env, encoding: "utf8" },
  );
  return `${status} ${stderr || stdout}`;
}

test("a breaking change on a branch needs a new changeset with a major bump", () => {
  const { folder, git, write, commit } = tempRepository({
    [CART]: cartWith(),
    ".changeset/earlier.md": changeset("major"),
  });
  git("switch", "--quiet", "--create", "topic");
  write(CART, cartWith("id"));
  commit();
  expect(check(folder)).toMatch(/^1 .*major bump, but no new changeset/);
  write(".changeset/new.md", changeset("minor"));
  expect(check(folder)).toMatch(/^1 .*its changeset says minor/);
  write(".changeset/new.md", changeset("major"));
  expect(check(folder)).toMatch(/^0 .*is now required/s);
});

test("on main with no remote, only uncommitted work is checked", () => {
  const { folder, write } = tempRepository({ [CART]: cartWith() });
  expect(check(folder)).toMatch(/^0 .*needs no changeset/);
  write("schemas/2026-02-02/cart.json", cartWith());
  expect(check(folder)).toMatch(/^1 .*minor bump/);
});

test("it is skipped outside a repository, but a base that was asked for must exist", () => {
  const folder = tempFolder({ [CART]: cartWith() });
  expect(check(folder)).toMatch(/^0 Skipped/);
  expect(check(folder, "--base", "nope")).toMatch(/^2 .*"nope" does not exist/);
});
