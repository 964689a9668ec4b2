import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { shippedReleases } from "@ucp/core";
import { expect, onTestFinished, test } from "vitest";
import { runCli, tempFolder } from "../support/run-cli.test-util.js";

async function initialize(...args: string[]) {
  const folder = tempFolder();
  expect(await runCli(["init", ...args, "--out", folder])).toMatchObject({ code: 0, stdout: "" });
  const before = process.cwd();
  process.chdir(folder);
  onTestFinished(() => process.chdir(before));
  return folder;
}

const readJson = (path: string) => JSON.parse(readFileSync(path, "utf8"));
const CHECKS = [
  ["lint", "schemas"],
  ["docs", "check", "docs", "--source", "schemas"],
];

async function expectClean(commands: string[][]) {
  for (const command of commands) {
    const { code, stdout, stderr } = await runCli(command);
    expect({ command, code, output: stdout + stderr }).toEqual({
      command,
      code: 0,
      output: expect.not.stringMatching(/warning|\b0 passed/),
    });
  }
}

test.each([
  ["extension", "com.acme.shopping.gift_wrap", ["giftWrap"]],
  [
    "handler",
    "com.acme.wallet",
    [
      "walletBusinessConfig",
      "walletPlatformConfig",
      "walletResponseConfig",
      "walletInstrumentCompleteRequest",
      "walletCredentialResponse",
    ],
  ],
])("every command in a new %s's README works", async (kind, name, exported) => {
  const folder = await initialize(kind, name);
  const commands = readFileSync("README.md", "utf8").match(/^ucpc .*/gm) ?? [];
  expect(commands).toEqual(Object.values(readJson("package.json").scripts).slice(0, 4));
  await expectClean(commands.map((line) => line.split(" ").slice(1)));
  symlinkSync(fileURLToPath(new URL("../../../../node_modules", import.meta.url)), "node_modules");
  const validators = await import(pathToFileURL(join(folder, "generated/validators/index.js")).href);
  expect(Object.keys(validators)).toEqual(expect.arrayContaining(exported));
  expect(readFileSync("site/index.md", "utf8")).toMatch(/\| `(option|environment)` \|/);

  writeFileSync("docs/index.md", readFileSync("docs/index.md", "utf8").replace(/"standard"|"tok_1"/, "1"));
  expect((await runCli(CHECKS[1] ?? [])).code).toBe(1);
});

test.each(
  [
    ...shippedReleases()
      .slice(0, -1)
      .map((release) => ["extension", "com.acme.shopping.notes", "--release", release]),
    ...shippedReleases()
      .slice(1, -1)
      .map((release) => ["handler", "com.acme.pay", "--release", release]),
    ["extension", "gift-wrap"],
    ["extension", "com.acme.loyalty"],
    ["extension", "com.acme.shopping.payment"],
    ["extension", "com.acme.shopping.checkout"],
    ["extension", "com.acme.shopping.discount"],
    ["handler", "com.acme.instrument"],
    ["handler", "com.acme.pay", "--domain", "pay.acme.com"],
  ].map((args) => [args]),
)("init %j passes its own checks", async (args) => {
  await initialize(...args);
  await expectClean([...CHECKS, ["generate", "--emit", "types"]]);
});

test("the schema's host is the one that owns the name", async () => {
  await initialize("extension", "uk.co.acme.shopping.notes");
  expect(readJson("schemas/notes.json").$id).toBe("https://acme.co.uk/ucp/notes/notes.json");
});

test("nothing is written if a file or a link is in the way", async () => {
  const folder = tempFolder({ "docs/index.md": "mine" });
  symlinkSync("elsewhere", join(folder, "README.md"));
  const { code, stderr } = await runCli(["init", "handler", "com.acme.pay", "--out", folder]);
  expect([code, stderr.match(/already exists/g)?.length]).toEqual([2, 2]);
  expect(readdirSync(folder).sort()).toEqual(["README.md", "docs"]);
  expect(readFileSync(join(folder, "docs/index.md"), "utf8")).toBe("mine");
});

test("a failure part of the way removes what was written", async () => {
  const folder = tempFolder({ docs: "a file" });
  expect((await runCli(["init", "extension", "notes", "--out", folder])).code).toBe(3);
  expect(readdirSync(folder)).toEqual(["docs"]);
});

test.each([
  [["extension", "../notes"], "not a reverse-domain name"],
  [["extension", "com.acme.No'tes"], "not a reverse-domain name"],
  [["extension", ""], "not a reverse-domain name"],
  [["extension", "dev.ucp.shopping.notes"], "reserved"],
  [["handler", "com.acme.pay", "--domain", "cdn.acme.com"], "cannot be served"],
  [["handler", "com.acme.pay", "--release", "2026-01-11"], "has no schemas/payment_handler.json"],
  [["handler", "com.acme.pay", "--release", "2031-01-01"], "not shipped"],
  [["service", "com.acme.pay"], "extension, handler"],
])("init %j is refused", async (args, message) => {
  const out = join(tempFolder(), "new");
  expect(await runCli(["init", ...args, "--out", out])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
  expect(existsSync(out)).toBe(false);
});
