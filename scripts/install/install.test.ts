import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { hasCommonJs, publishedPackages } from "../workspace.js";
import { copyWorkTree, packing, run, tool } from "./packing.test-util.js";

const { scratch, tarballOf, install } = packing();
const names = publishedPackages().map(({ manifest }) => manifest.name);

function expectConsumerToRun(folder, prefix) {
  const source = `
    import type { CheckoutCreateRequest } from "${prefix}types/2026-04-08";
    import { checkoutCreateRequest, discount } from "${prefix}validators/2026-04-08";
    import { checkoutResponse, negotiate } from "${prefix}validators";
    const body: CheckoutCreateRequest = { line_items: [{ item: { id: "a" }, quantity: 1 }] };
    // @ts-expect-error: a create request has no status.
    body.status;
    console.log(checkoutCreateRequest.with(discount).is(body), checkoutResponse.is(body), typeof negotiate);`;
  for (const file of ["imports.mts", "requires.cts"]) writeFileSync(join(folder, file), source);
  run(folder, tool("tsc"), "--strict", "--module", "nodenext", "imports.mts", "requires.cts");
  for (const file of ["imports.mjs", "requires.cjs"])
    expect(run(folder, "node", file)).toBe("true false function\n");
}

function expectCommandsToRun(folder) {
  run(folder, "npx", "--no", "--", "ucpc", "generate", "--out", "out");
  expect(existsSync(join(folder, "out/validators/index.js"))).toBe(true);
  const validate = (program, quantity) => {
    writeFileSync(
      join(folder, "body.json"),
      JSON.stringify({ line_items: [{ item: { id: "a" }, quantity }] }),
    );
    const schema = "out/schemas/CheckoutCreateRequest.json";
    return run(
      folder,
      "npx",
      "--no",
      "--",
      program,
      "validate",
      "body.json",
      "--schema",
      schema,
      "--request",
      "--op",
      "create",
      "--json",
    );
  };
  for (const program of ["ucpc", "ucp-schema"]) expect(JSON.parse(validate(program, 1)).valid).toBe(true);
  expect(() => validate("ucpc", "1")).toThrow("/line_items/0/quantity");
}

test.each(names)("%s passes publint and attw", (name) => {
  expect(run(scratch, tool("publint"), "--strict", tarballOf(name))).not.toMatch(/Errors|Warnings/);
  // The others are ES modules alone, which require() loads from Node 20.19 on.
  const isMirrored = publishedPackages().some((one) => one.manifest.name === name && hasCommonJs(one));
  run(scratch, tool("attw"), tarballOf(name), "--profile", isMirrored ? "strict" : "esm-only");
});

test("the types and validators install with nothing else", () => {
  const folder = install("light", tarballOf("@ucp/types"), tarballOf("@ucp/validators"));
  expect(readdirSync(join(folder, "node_modules")).filter((name) => !name.startsWith("."))).toEqual(["@ucp"]);
  expectConsumerToRun(folder, "@ucp/");
});

test("the product installs from packed tarballs", () => {
  const folder = install("tarballs", ...names.map(tarballOf));
  expectCommandsToRun(folder);
  expectConsumerToRun(folder, "@ucp/");
});

test("a vendor's site builds outside the checkout, once VitePress is installed", () => {
  const folder = install("site", ...names.map(tarballOf));
  const ucpc = (cwd, ...args) => run(cwd, process.execPath, join(folder, "node_modules/.bin/ucpc"), ...args);
  ucpc(folder, "init", "extension", "com.example.shopping.wrap");
  const project = join(folder, "wrap");
  expect(() => ucpc(project, "site", "--out", "public")).toThrow("npm install --save-dev vitepress");
  run(
    folder,
    "npm",
    "install",
    "--prefer-offline",
    "--no-audit",
    "--no-fund",
    "--save-dev",
    "vitepress@1.6.4",
  );
  ucpc(project, "site", "--out", "public");
  expect(readdirSync(join(project, "public"))).toEqual(
    expect.arrayContaining(["guide", "wrap.html", "playground.html"]),
  );
});

test("the product installs from a git URL", () => {
  const repository = join(scratch, "repository");
  copyWorkTree(repository);
  run(repository, "git", "init", "--quiet");
  run(repository, "git", "add", "--all");
  run(
    repository,
    "git",
    "-c",
    "user.name=CI",
    "-c",
    "user.email=ci@example.com",
    "commit",
    "--quiet",
    "--message",
    "Copy",
  );
  const folder = install("git", `git+${pathToFileURL(repository)}`);
  expectCommandsToRun(folder);
  expectConsumerToRun(folder, "ucp-toolchain/");
});
