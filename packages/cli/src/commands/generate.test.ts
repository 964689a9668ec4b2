import { spawn } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { listFiles } from "@ucp/core";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { runCli, tempFolder } from "../support/run-cli.test-util.js";

const NOTE = {
  name: "com.example.note",
  type: "object",
  required: ["id", "text"],
  properties: { id: { type: "string", ucp_request: "omit" }, text: { type: "string" } },
};

const GIFT = {
  $id: "https://example.com/gift.json",
  name: "com.example.gift",
  $defs: {
    "dev.ucp.shopping.checkout": {
      allOf: [
        { $ref: "https://ucp.dev/2026-04-08/schemas/shopping/checkout.json" },
        { properties: { gift_note: { type: "string", maxLength: 5 } } },
      ],
    },
  },
};

function project(files = { "note.json": NOTE }) {
  const source = tempFolder(files);
  const out = join(tempFolder(), "my out #1");
  return {
    source,
    out,
    generate: (...args) => runCli(["generate", "--source", source, "--out", out, ...args]),
  };
}

const snapshot = (folder) =>
  listFiles(folder, /./).map((file) => [file.slice(folder.length), readFileSync(file, "utf8")]);
const validatorsIn = (out) => import(pathToFileURL(join(out, "validators/index.js")).href);

describe("output", () => {
  test("holds types, validators, docs and schemas, the same from run to run and place to place", async () => {
    const [first, second] = [project(), project()];
    expect(await first.generate()).toMatchObject({ code: 0, stdout: "" });
    await second.generate();
    expect(snapshot(first.out)).toEqual(snapshot(second.out));
    for (const path of [
      "types/index.d.ts",
      "validators/index.d.ts",
      "docs/index.md",
      "schemas/NoteResponse.json",
    ]) {
      expect(existsSync(join(first.out, path)), path).toBe(true);
    }
  });

  test("--check finds stale output and writes nothing", async () => {
    const { source, out, generate } = project();
    expect((await generate("--check")).code).toBe(1);
    expect(existsSync(out)).toBe(false);
    await generate();
    expect((await generate("--check")).code).toBe(0);
    writeFileSync(join(source, "note.json"), JSON.stringify({ ...NOTE, required: [] }));
    expect(await generate("--check")).toMatchObject({
      code: 1,
      stdout: expect.stringContaining("index.d.ts"),
    });
  });

  test("a run removes its own obsolete files, and no others", async () => {
    const { source, out, generate } = project({
      "note.json": NOTE,
      "old.json": { ...NOTE, name: "com.example.old" },
    });
    await generate();
    writeFileSync(join(out, "schemas/mine.json"), "{}");
    rmSync(join(source, "old.json"));
    await generate("--emit", "schemas");
    expect(readdirSync(join(out, "schemas")).filter((name) => !name.startsWith("Note"))).toEqual([
      "index.json",
      "mine.json",
    ]);
    expect(existsSync(join(out, "types/index.d.ts"))).toBe(true);
  });

  test("a file of the user's is never overwritten", async () => {
    const { out, generate } = project();
    mkdirSync(join(out, "docs"), { recursive: true });
    writeFileSync(join(out, "docs/index.md"), "mine");
    expect(await generate()).toMatchObject({ code: 3, stderr: expect.stringContaining("did not write it") });
    expect(snapshot(out)).toEqual([["/docs/index.md", "mine"]]);
  });

  test("a failed run leaves the earlier output whole", async () => {
    const { source, out, generate } = project();
    await generate();
    const before = snapshot(out);
    writeFileSync(join(source, "note.json"), "{");
    expect((await generate()).code).toBe(2);
    expect(snapshot(out)).toEqual(before);
  });

  test("output inside the source folder is not read as source", async () => {
    const { source } = project();
    const args = ["generate", "--source", source, "--out", join(source, "out")];
    await runCli(args);
    expect((await runCli([...args, "--check"])).code).toBe(0);
  });
});

describe("bad input", () => {
  test("every mistake is shown in one run, with its place and its line", async () => {
    const { generate } = project({
      "broken.json": '{\n  "type": "object"\n  "title": "x"\n}',
      "dangling.json": { $ref: "nowhere.json" },
      "annotation.json": { properties: { a: { ucp_request: "omitt" } } },
    });
    const { code, stderr } = await generate();
    expect(code).toBe(2);
    for (const text of [
      "broken.json:3:3",
      "dangling.json:2:3",
      '"$ref": "nowhere.json"',
      "annotation.json:4:7",
      'Did you mean "omit"?',
    ]) {
      expect(stderr).toContain(text);
    }
  });

  test.each([
    ["an empty folder", () => ["--source", tempFolder()], 2, "No schema was found"],
    ["a missing folder", () => ["--source", join(tempFolder(), "gone")], 3, "does not exist"],
    ["an unknown release", () => ["--release", "2020-01-01"], 2, "2026-04-08"],
    ["an unknown output", () => ["--emit", "typs"], 2, 'Did you mean "types"?'],
    ["an unknown flag", () => ["--sorce", "x"], 2, "--source"],
  ])("%s", async (_, args, code, text) => {
    expect(await runCli(["generate", "--out", tempFolder(), ...args()])).toMatchObject({
      code,
      stderr: expect.stringContaining(text),
    });
  });
});

test("a vendor's extension works with the shipped validators of the release that it names", async () => {
  const out = tempFolder();
  await runCli([
    "generate",
    "--extension",
    tempFolder({ "gift.json": GIFT }),
    "--emit",
    "validators",
    "--out",
    out,
  ]);
  const { gift } = await validatorsIn(out);
  const { checkoutCreateRequest } = await import("@ucp/validators/2026-04-08");
  const body = { line_items: [{ item: { id: "a" }, quantity: 1 }], gift_note: "too long" };
  expect(checkoutCreateRequest.is(body)).toBe(true);
  expect(checkoutCreateRequest.with(gift).validate(body).issues).toMatchObject([{ path: ["gift_note"] }]);
});

test("a vendor's extension keeps its short name beside a shipped one of the same", async () => {
  const out = tempFolder();
  const extension = tempFolder({ "discount.json": { ...GIFT, name: "com.example.discount" } });
  await runCli(["generate", "--extension", extension, "--emit", "validators", "--out", out]);
  const { discount, devUcpShoppingDiscount } = await validatorsIn(out);
  expect([discount.name, devUcpShoppingDiscount.name]).toEqual([
    "com.example.discount",
    "dev.ucp.shopping.discount",
  ]);
});

describe("--profile", () => {
  const profileWith = (...names) => {
    const capabilities = Object.fromEntries(names.map((name) => [name, [{ version: "2026-04-08" }]]));
    return join(tempFolder({ "p.json": { ucp: { version: "2026-04-08", capabilities } } }), "p.json");
  };

  test("gives exactly the capabilities that it lists", async () => {
    const out = tempFolder();
    const profile = profileWith("dev.ucp.shopping.checkout", "dev.ucp.shopping.discount");
    expect((await runCli(["generate", "--profile", profile, "--out", out])).code).toBe(0);
    const names = Object.keys(await validatorsIn(out));
    expect(names).toEqual(expect.arrayContaining(["checkoutResponse", "discount"]));
    expect(
      names.filter((name) => /^(cart|orderResponse|fulfillment$|catalog|discountCart)/.test(name)),
    ).toEqual([]);
  });

  test("names a capability whose schema is missing", async () => {
    const profile = profileWith("dev.ucp.shopping.checkout", "com.example.gift");
    const { code, stderr } = await runCli(["generate", "--profile", profile, "--out", tempFolder()]);
    expect(code).toBe(2);
    expect(stderr).toMatch(/p\.json:\d+:\d+.*com\.example\.gift[\s\S]*--extension/);
  });
});

describe("the config file", () => {
  test("stands in for the flags, with paths relative to itself", async () => {
    const folder = tempFolder({
      "s/note.json": NOTE,
      "ucp.config.json": { source: "s", out: "o", emit: ["types"] },
    });
    await runCli(["generate", "--config", join(folder, "ucp.config.json")]);
    expect(listFiles(join(folder, "o"), /./)).toEqual([join(folder, "o/types/index.d.ts")]);
  });

  test("is checked against its schema", async () => {
    const config = join(tempFolder({ "c.json": { out: "o", sorce: "s" } }), "c.json");
    expect(await runCli(["generate", "--config", config])).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/c\.json:3:3.*sorce/),
    });
  });
});

test("--watch survives a broken save and picks up the next one, also outside the source folder", async () => {
  const { source, out } = project();
  const bin = fileURLToPath(new URL("../../bin/ucpc.js", import.meta.url));
  const child = spawn(process.execPath, [
    bin,
    "generate",
    "--source",
    source,
    "--out",
    out,
    "--emit",
    "schemas",
    "--watch",
  ]);
  onTestFinished(() => void child.kill());
  let log = "";
  child.stderr.on("data", (chunk) => (log += chunk));
  const until = (check) => vi.waitFor(check, { timeout: 60_000 });
  await until(() => expect(log).toContain("Watching"));
  writeFileSync(join(source, "note.json"), "{");
  await until(() => expect(log).toContain("error"));
  writeFileSync(join(source, "note.json"), JSON.stringify({ ...NOTE, title: "Changed" }));
  await until(() =>
    expect(readFileSync(join(out, "schemas/NoteResponse.json"), "utf8")).toContain("Changed"),
  );
  const outside = join(tempFolder({ "text.json": { description: "Before" } }), "text.json");
  writeFileSync(
    join(source, "note.json"),
    JSON.stringify({ ...NOTE, allOf: [{ $ref: relative(source, outside) }] }),
  );
  await until(() => expect(readFileSync(join(out, "schemas/index.json"), "utf8")).toContain("Before"));
  writeFileSync(outside, JSON.stringify({ description: "After" }));
  await until(() => expect(readFileSync(join(out, "schemas/index.json"), "utf8")).toContain("After"));
});

test.each([".", "schemas"])("output is not written among the schemas in %s", async (folder) => {
  const out = tempFolder({ [`${folder}/note.json`]: NOTE });
  const before = snapshot(out);
  const { code, stderr } = await runCli(["generate", "--source", join(out, folder), "--out", out]);
  expect([code, snapshot(out)]).toEqual([2, before]);
  expect(stderr).toContain("among the schemas");
});

test("an empty --out, as from an unset variable, is not the working folder", async () => {
  const { code, stderr } = await project().generate("--out", "", "--check");
  expect(code).toBe(2);
  expect(stderr).toContain("No output folder");
});
