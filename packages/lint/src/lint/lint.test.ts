import { describe, expect, test } from "vitest";
import { STRING } from "../rules/example-builders.js";
import { found, inSchema, lintFiles } from "./lint.test-util.js";

const CHECKOUT = "https://ucp.dev/2026-04-08/schemas/shopping/checkout.json";

const onCheckout = (addition, name = "com.example.gift") => ({
  name,
  $defs: { "dev.ucp.shopping.checkout": { allOf: [{ $ref: CHECKOUT }, addition] } },
});

describe("data, schemas and service documents are told apart", () => {
  test("what looks like an annotation or a reference in data is data", async () => {
    const data = { ucp_request: 7, $ref: "nowhere.json" };
    expect(await inSchema({ default: data, examples: [data], properties: { a: { const: data } } })).toEqual(
      [],
    );
    expect(await inSchema({ properties: { ucp_request: STRING, $ref: STRING, examples: STRING } })).toEqual(
      [],
    );
  });

  test("a service document and a package.json need no $id", async () => {
    const service = { openapi: "3.1.0", info: { title: "t", version: "1" }, paths: {} };
    const manifest = { name: "a.b", type: "module", requires: true };
    expect(await lintFiles({ "rest.json": service, "package.json": manifest })).toEqual([]);
  });

  test("a misspelt annotation is a warning that names the right one", async () => {
    expect(await lintFiles({ "a.json": { properties: { a: { ucp_requset: "omit" } } } })).toContainEqual(
      expect.objectContaining({
        code: "unknown-keyword",
        severity: "warning",
        remedy: 'Did you mean "ucp_request"?',
      }),
    );
  });

  test("schemas and references in a service document are checked, and its example data is not", async () => {
    const media = { schema: { pattern: "(" }, example: { $ref: "data", schema: { pattern: "(" } } };
    const responses = {
      default: { $ref: "#/components/responses/gone" },
      200: { content: { "a/b": media } },
    };
    const service = { openapi: "3.1.0", info: { title: "t" }, paths: { "/a": { get: { responses } } } };
    expect(await inSchema(service)).toEqual([
      "invalid-pattern a.json#/paths/~1a/get/responses/200/content/a~1b/schema/pattern",
      "E003 a.json#/paths/~1a/get/responses/default/$ref",
    ]);
  });
});

describe("what is linted", () => {
  test("a single file follows its references and reports only on itself", async () => {
    const files = {
      "a.json": { items: { $ref: "b.json#/$defs/c" }, not: { $ref: "c.json" } },
      "b.json": { pattern: "(" },
      "c.json": "{",
    };
    expect(await found(files, { only: "a.json" })).toEqual([
      "E003 a.json#/items/$ref",
      "unchecked-reference a.json#/not/$ref",
    ]);
  });

  test("a vendor's extension is checked against the shipped release, deep in its types", async () => {
    const buyer = { required: ["email", "emial"], properties: { first_name: { type: "integer" } } };
    const pointer = "a.json#/$defs/dev.ucp.shopping.checkout/allOf/1/properties";
    expect(
      await inSchema(onCheckout({ properties: { buyer, signals: { properties: { risk: STRING } } } })),
    ).toEqual([
      `undeclared-required ${pointer}/buyer/required/1`,
      `contradiction ${pointer}/buyer/properties/first_name`,
      `closed-base ${pointer}/signals/properties/risk`,
      `signal-key ${pointer}/signals/properties/risk`,
    ]);
  });

  test.each([
    ["E002", CHECKOUT.replace("checkout", "chekout")],
    ["unchecked-reference", CHECKOUT.replace("2026-04-08", "2031-01-01").replace("checkout", "later")],
    ["unchecked-reference", "https://ucp.dev/schemas/shopping/types/amount.json"],
  ])("%s for %s", async (code, $ref) => {
    expect(await inSchema({ $ref })).toEqual([`${code} a.json#/$ref`]);
  });

  test("a file missing from a copy of UCP's sources is not taken from a shipped release", async () => {
    const cart = { $id: "https://ucp.dev/schemas/shopping/cart.json", items: { $ref: "types/buyer.json" } };
    expect(await found({ "cart.json": cart })).toEqual(["E002 cart.json#/items/$ref"]);
  });

  test("two roots with the same $ids give separate results", async () => {
    const root = (folder, type) => ({
      [`${folder}/a.json`]: { $id: "https://example.com/a.json", type },
      [`${folder}/b.json`]: { $id: "https://example.com/b.json", $ref: "a.json", examples: [5] },
    });
    expect(await found({ ...root("x/one", "integer"), ...root("x/two", "string") })).toEqual([
      "E008 x/two/b.json#/examples/0",
    ]);
  });

  test("folders that build on different releases are separate sets", async () => {
    const older = { $ref: CHECKOUT.replace("04-08", "01-23") };
    expect(await found({ "new/a.json": { $ref: CHECKOUT }, "old/a.json": older })).toEqual([]);
  });

  test("one copied file does not split a set", async () => {
    const files = Object.fromEntries(
      ["x/a", "x/b", "y/c"].map((name) => [`${name}.json`, { $id: `https://example.com/${name}.json` }]),
    );
    expect(await found({ ...files, "y/a.json": files["x/a.json"] })).toEqual([
      "duplicate-id y/a.json#/$id",
      "id-path-mismatch y/a.json#/$id",
    ]);
  });

  test("a profile is checked against its release, and a response is not taken for one", async () => {
    const entry = { version: "2026-04-08", schema: "https://example.com/pay.json" };
    const ucp = { version: "2026-08-25", services: {}, payment_handlers: { "org.other.pay": [entry] } };
    const findings = await found({ "profile.json": { ucp }, "response.json": { id: "1", ucp } });
    expect(new Set(findings)).toEqual(
      new Set([
        "invalid-profile profile.json#/ucp/payment_handlers/org.other.pay/0/id",
        "authority-mismatch profile.json#/ucp/payment_handlers/org.other.pay/0/schema",
      ]),
    );
  });
});

test.each([
  ["2026-04-08", ["capabilities"]],
  ["2026-08-25", ["capabilities", "payment_handlers"]],
])("a profile of %s binds its %j to their hosts", async (version, registries) => {
  const entries = { "org.other.a": [{ id: "a", version, schema: "https://example.com/a.json" }] };
  const ucp = { version, services: {}, capabilities: entries, payment_handlers: entries };
  expect(await inSchema({ ucp })).toEqual(
    registries.map((name) => `authority-mismatch a.json#/ucp/${name}/org.other.a/0/schema`),
  );
});

describe("settings", () => {
  const files = Object.fromEntries(
    ["a.json", "old/b.json", "old/deep/c.json"].map((path) => [path, { pattern: "(" }]),
  );
  const levels = async (...rules) =>
    (
      await lintFiles(files, {
        rules: rules.map((rule) => ({ rule: "invalid-pattern", reason: "Why.", ...rule })),
      })
    )
      .filter(({ code }) => code === "invalid-pattern")
      .map(({ severity, at }) => `${severity} ${at.split("#")[0]}`);

  test.each([
    ["old", ["a.json"]],
    ["./old/**", ["a.json"]],
    ["old/*.json", ["a.json", "old/deep/c.json"]],
    ["**/{a,c}.json", ["old/b.json"]],
    ["ol", Object.keys(files)],
  ])("the glob %s leaves %j", async (glob, left) => {
    expect(await levels({ level: "off", paths: [glob] })).toEqual(left.map((path) => `error ${path}`));
  });

  test("the last setting that applies counts", async () => {
    expect(await levels({ level: "off" }, { level: "warning", paths: ["a.json"] })).toEqual([
      "warning a.json",
    ]);
  });

  test("an unknown rule and a blank reason are refused", async () => {
    await expect(levels({ rule: "invalid-patern", level: "off" })).rejects.toThrow(
      'Did you mean "invalid-pattern"?',
    );
    await expect(levels({ level: "off", reason: " " })).rejects.toThrow("has no reason");
  });
});

test("a repeated key is reported, and the rest of its file is still linted", async () => {
  const text = '{"properties": {"a": {}, "a": {"type": "string", "examples": [5]}}}';
  expect(await found({ "a.json": text })).toEqual(["E001 a.json#", "E008 a.json#/properties/a/examples/0"]);
});
