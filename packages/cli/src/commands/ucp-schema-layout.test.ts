import { join } from "node:path";
import { Ajv2020 } from "ajv/dist/2020.js";
import { describe, expect, test } from "vitest";
import { runCli, tempFolder } from "../support/run-cli.test-util.js";

const INT = { type: "integer" };
const READ = ["--response", "--op", "read"];
const BUNDLE = [...READ, "--bundle"];
const verdicts = (schema, ...payloads) => {
  const accepts = new Ajv2020({ strict: false }).compile(schema);
  return payloads.map((payload) => accepts(payload));
};

async function print(command, files, flags, program = "ucp-schema") {
  const folder = tempFolder(files);
  const args = [command, join(folder, "a.json"), ...flags.map((flag) => flag.replace("DIR", folder))];
  const { code, stdout, stderr } = await runCli(args, { program });
  return { code, stderr, schema: code === 0 ? JSON.parse(stdout) : undefined };
}

describe("a bundled definition stands alone", () => {
  const source = {
    $id: "https://example.com/a.json",
    required: ["crate"],
    properties: { crate: { $ref: "#/$defs/crate" }, again: { $ref: "#" } },
    $defs: {
      weight: INT,
      crate: { properties: { weight: { $ref: "#/$defs/weight" } } },
      odd: { properties: { weight: { $ref: "#/$defs/weight" }, next: { $ref: "#/$defs/even" } } },
      even: { properties: { next: { $ref: "#/$defs/odd" } } },
      whole: { allOf: [{ $ref: "#" }] },
      "com.example.pay": { business_schema: { properties: { next: { $ref: "#/$defs/odd" } } } },
    },
  };
  const deep = (weight) => ({ next: { next: { next: { next: { weight } } } } });

  test("with its neighbours written in place, under the old name only", async () => {
    const { schema } = await print("resolve", { "a.json": source }, BUNDLE);
    expect(schema.$defs.crate).toEqual({ properties: { weight: INT } });
    expect(schema.properties).toEqual({ crate: schema.$defs.crate, again: { $ref: "#" } });
    const ours = await print("resolve", { "a.json": source }, BUNDLE, "ucpc");
    expect(ours.schema.$defs.crate).toEqual(source.$defs.crate);
  });

  test("if it is recursive, both lifted out and in place", async () => {
    const { schema } = await print("resolve", { "a.json": source }, BUNDLE);
    const { odd, whole, "com.example.pay": handler } = schema.$defs;
    expect(verdicts(odd, deep(1), deep("1"))).toEqual([true, false]);
    expect(verdicts({ $defs: schema.$defs, $ref: "#/$defs/odd" }, deep(1), deep("1"))).toEqual([true, false]);
    expect(verdicts(handler.business_schema, { next: deep(1) }, { next: deep("1") })).toEqual([true, false]);
    expect(verdicts(whole, { crate: {} }, { crate: {}, again: {} })).toEqual([true, false]);
    const folder = tempFolder({ "odd.json": odd, "good.json": deep(1), "bad.json": deep("1") });
    for (const [name, code] of Object.entries({ "good.json": 0, "bad.json": 1 })) {
      const args = ["validate", join(folder, name), "--schema", join(folder, "odd.json"), ...READ];
      expect((await runCli(args, { program: "ucp-schema" })).code).toBe(code);
    }
  });

  test("and --strict closes it", async () => {
    const { schema } = await print("resolve", { "a.json": source }, [...BUNDLE, "--strict"]);
    expect(verdicts(schema.$defs.odd, deep(1), { next: deep(1) })).toEqual([true, false]);
  });

  test("without multiplying definitions that reuse one another", async () => {
    const level = (n) => ({ properties: { l: { $ref: `#/$defs/d${n}` }, r: { $ref: `#/$defs/d${n}` } } });
    const $defs = Object.fromEntries(Array.from({ length: 60 }, (_, n) => [`d${n}`, n ? level(n - 1) : INT]));
    const { schema } = await print("resolve", { "a.json": { $defs } }, BUNDLE);
    expect(JSON.stringify(schema).length).toBeLessThan(1e7);
  });
});

test("a reference to a missing definition is kept unless it must be bundled", async () => {
  const files = { "a.json": { allOf: [{ $ref: "#/$defs/later" }] } };
  expect((await print("resolve", files, READ)).schema).toEqual(files["a.json"]);
  expect((await print("resolve", files, BUNDLE)).code).toBe(2);
});

describe("compose", () => {
  const ROOT = "com.example.hire";
  const compose = (base, points, program) => {
    const entry = (name) => ({ version: "2030-01-02", schema: `https://example.com/${name}.json` });
    const capabilities = { [ROOT]: [entry("hire")] };
    const files = { "a.json": { ucp: { capabilities } }, "hire.json": { name: ROOT, ...base } };
    for (const [name, point] of Object.entries(points)) {
      capabilities[`com.example.${name}`] = [{ ...entry(name), extends: ROOT }];
      files[`${name}.json`] = { name: `com.example.${name}`, $defs: { [ROOT]: point } };
    }
    return print("compose", files, ["--schema-local-base", "DIR", "--no-fetch"], program);
  };
  const [helmet, lock] = [{ properties: { helmet: INT } }, { properties: { lock: INT } }];

  test.each([{ required: ["id"] }, { allOf: [{ required: ["id"] }] }])(
    "gives one branch for each extension, and keeps the rules of the base %j",
    async (base) => {
      const { schema } = await compose(base, { helmet, lock });
      expect(schema.allOf).toEqual([helmet, lock]);
      expect(verdicts(schema, { id: 1 }, {}, { id: 1, lock: "" })).toEqual([true, false, false]);
    },
  );

  const container = {
    $defs: { quote_request: { $ref: "#/$defs/days" }, quote_response: { required: ["id"] }, days: INT },
  };
  const onResponse = { allOf: [{ $ref: "hire.json#/$defs/quote_response" }, helmet] };

  test("keeps a container's name and other definitions", async () => {
    const { schema } = await compose(container, { helmet: { $defs: { quote_response: onResponse } } });
    expect(schema).toEqual({
      name: ROOT,
      $defs: { quote_request: INT, quote_response: { allOf: [{ required: ["id"] }, helmet] }, days: INT },
    });
  });

  test.each([
    ["ucp-schema", onResponse, 2, true],
    ["ucpc", onResponse, 0, false],
    ["ucpc", helmet, 0, true],
  ])("%s on an extension that mirrors no shape: %j", async (program, point, status, isReported) => {
    const { code, stderr } = await compose(container, { helmet: point }, program);
    expect([code, /does not mirror.*quote_request, quote_response/s.test(stderr)]).toEqual([
      status,
      isReported,
    ]);
  });
});
