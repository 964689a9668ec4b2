import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Ajv2020 } from "ajv/dist/2020.js";
import { expect, test } from "vitest";
import {
  CREATE_REQUEST,
  checkout,
  GIFT_ENTRY,
  giftSchema,
  profile,
} from "../../../core/src/payloads/fixtures.test-util.js";
import { runCli, tempFolder } from "../support/run-cli.test-util.js";

const STR = { type: "string" };
const CREATE = ["--request", "--op", "create"];
const inAjv = (schema) => new Ajv2020({ strictTypes: false, validateFormats: false }).compile(schema);

async function print(command, files, flags = [], program = "ucpc") {
  const folder = tempFolder(files);
  const args = flags.map((flag) => flag.replace("DIR", folder));
  const { code, stdout, stderr } = await runCli([command, join(folder, "a.json"), ...args], { program });
  return code === 0 ? JSON.parse(stdout) : { code, stderr };
}

test("a file keeps its shape and its references, dangling or not", async () => {
  const properties = { b: { $ref: "b.json" }, c: { $ref: "gone.json" }, d: { $ref: "#/$defs/d" } };
  const source = {
    $id: "https://example.com/a.json",
    name: "com.example.a",
    required: ["id"],
    properties: { id: { ...STR, ucp_request: "omit" }, ...properties },
    $defs: { d: { properties: { e: { ucp_request: "required" } } } },
  };
  expect(
    await print("resolve", { "a.json": source, "b.json": STR }, [...CREATE, "--no-fetch"], "ucp-schema"),
  ).toEqual({
    ...source,
    required: [],
    properties,
    $defs: { d: { properties: { e: {} }, required: ["e"] } },
  });
});

test("a transition is kept, and --include-future shows a planned field", async () => {
  const transition = { from: "omit", to: "required", description: "Soon." };
  const files = { "a.json": { properties: { a: { ucp_request: { transition } } } } };
  expect((await print("resolve", files, CREATE)).properties).toEqual({});
  expect((await print("resolve", files, [...CREATE, "--include-future"])).properties).toEqual({
    a: { "x-ucp-schema-transition": transition },
  });
});

test("--bundle inlines other files, in which # still means that file", async () => {
  const files = {
    "a.json": {
      properties: {
        p: { $ref: "pay.json#/$defs/chosen" },
        s: { $ref: "s.json", title: "S" },
        tree: { $ref: "tree.json" },
      },
    },
    "pay.json": { required: ["id"], $defs: { chosen: { allOf: [{ $ref: "#" }] } } },
    "tree.json": { type: "object", properties: { next: { $ref: "#" } } },
    "s.json": STR,
  };
  const schema = await print("resolve", files, [...CREATE, "--bundle"]);
  expect(schema.properties.s).toEqual({ ...STR, title: "S" });
  const check = inAjv(schema);
  expect(
    [{ p: {} }, { tree: { next: { next: 1 } } }, { p: { id: 1 }, tree: { next: {} } }].map((one) =>
      check(one),
    ),
  ).toEqual([false, false, true]);
});

test("--bundle does not multiply a schema that reuses another at every level", async () => {
  const level = (n) => ({ properties: { l: { $ref: `${n + 1}.json` }, r: { $ref: `${n + 1}.json` } } });
  const files = Object.fromEntries(Array.from({ length: 40 }, (_, n) => [`${n || "a"}.json`, level(n)]));
  for (const flags of [[], ["--strict"]]) {
    const schema = await print("resolve", { ...files, "40.json": STR }, [...CREATE, "--bundle", ...flags]);
    expect(JSON.stringify(schema).length).toBeLessThan(2e7);
  }
});

test("--bundle writes branches beside a $ref so that Ajv evaluates both", async () => {
  const oneOf = ["a", "b"].map((name) => ({ required: [name], properties: { [name]: true } }));
  const source = {
    $ref: "#/$defs/p",
    $defs: { p: { properties: { id: true } } },
    oneOf,
    unevaluatedProperties: false,
  };
  expect(inAjv(await print("resolve", { "a.json": source }, [...CREATE, "--bundle"]))({ id: 1, b: 1 })).toBe(
    true,
  );
});

test("--strict closes objects across allOf, and recursive ones at every depth", async () => {
  const open = {
    properties: { a: STR, cost: { ucp_request: "omit" }, next: { $ref: "#" } },
    additionalProperties: true,
  };
  const files = { "a.json": { allOf: [open, { properties: { b: STR } }] } };
  const check = inAjv(await print("resolve", files, [...CREATE, "--strict"]));
  const payloads = [
    { a: "1", next: { b: "2", next: { next: {} } } },
    { cost: 1 },
    { next: { next: { next: { c: 1 } } } },
  ];
  expect(payloads.map((one) => check(one))).toEqual([true, false, false]);
});

test("a payload is composed first, and --strict admits its extension's nested fields", async () => {
  const files = { "a.json": checkout({}, GIFT_ENTRY), "gift.json": giftSchema() };
  const check = inAjv(await print("resolve", files, [...CREATE, "--strict", "--extension", "DIR/gift.json"]));
  const withItem = (members) => ({ line_items: [{ ...CREATE_REQUEST.line_items[0], ...members }] });
  expect([{ wrapped: true }, { wrapped: 1 }, { wraped: true }].map((one) => check(withItem(one)))).toEqual([
    true,
    false,
    false,
  ]);
});

test("compose keeps annotations, merges a container by shape, and refuses a missing part", async () => {
  const composed = await print("compose", { "a.json": checkout({}, { "dev.ucp.shopping.discount": {} }) });
  expect(composed.allOf[0].allOf[0].properties.status.ucp_request).toBe("omit");
  const { ucp } = profile({ "dev.ucp.shopping.catalog.search": {}, "dev.ucp.shopping.fulfillment": {} });
  const search = await print("compose", { "a.json": { ucp, products: [] } }, ["--release", "2026-08-25"]);
  expect(Object.keys(search.$defs)).toEqual(expect.arrayContaining(["search_request", "search_response"]));
  expect(await print("compose", { "a.json": checkout({}, GIFT_ENTRY) })).toMatchObject({ code: 2 });
});

test("--output is written only on success", async () => {
  const folder = tempFolder({ "good.json": STR, "bad.json": { properties: { a: { ucp_request: "hide" } } } });
  const resolve = (name) =>
    runCli(["resolve", join(folder, name), ...CREATE, "--pretty", "--output", join(folder, "out.json")]);
  expect((await resolve("bad.json")).code).toBe(2);
  expect(existsSync(join(folder, "out.json"))).toBe(false);
  expect(await resolve("good.json")).toEqual({ code: 0, stdout: "", stderr: "" });
  expect(readFileSync(join(folder, "out.json"), "utf8")).toBe('{\n  "type": "string"\n}\n');
});

test.each([
  ["resolve", { "a.json": STR }, ["--op", "create"], 2, "--request"],
  ["resolve", { "a.json": STR }, ["--request"], 2, "--op"],
  ["resolve", {}, CREATE, 3, "does not exist"],
  ["resolve", { "a.json": checkout() }, ["--op", "read", "--bundle"], 2, "--bundle"],
  ["compose", { "a.json": STR }, [], 2, "self-describing"],
  ["compose", { "a.json": checkout() }, ["--op", "read"], 2, "unknown option"],
])("%s refuses case %#", async (command, files, flags, code, words) => {
  expect(await print(command, files, flags)).toEqual({ code, stderr: expect.stringContaining(words) });
});

test("a file that names draft-07 is printed as 2020-12", async () => {
  const source = {
    $schema: "http://json-schema.org/draft-07/schema#",
    properties: { a: { $ref: "#/definitions/a" } },
    definitions: { a: STR },
  };
  const accepts = inAjv(await print("resolve", { "a.json": source }, [...CREATE, "--bundle"]));
  expect([accepts({ a: "x" }), accepts({ a: 1 })]).toEqual([true, false]);
});

test("the built command prints a warning beside its result", () => {
  const file = join(tempFolder({ "a.json": { properties: { b: { $ref: "gone.json" } } } }), "a.json");
  const bin = fileURLToPath(new URL("../../bin/ucpc.js", import.meta.url));
  const { status, stderr } = spawnSync(process.execPath, [bin, "resolve", file, ...CREATE], {
    encoding: "utf8",
  });
  expect(stderr).toContain("[missing-reference]");
  expect(status).toBe(0);
});

test("Ajv does not let an empty array pass contains after one that matched", async () => {
  const source = { items: { contains: { const: 1 } } };
  const accepts = inAjv(await print("resolve", { "a.json": source }, CREATE));
  expect([accepts([[1]]), accepts([[1], []])]).toEqual([true, false]);
});
