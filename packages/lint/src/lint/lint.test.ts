import { describe, expect, test } from "vitest";
import { extended, extension, STRING } from "../rules/example-builders.js";
import { lintFiles } from "./lint.test-util.js";

const HOUSEKEEPING = new Set(["W002", "missing-description", "closed-object", "closed-enum"]);
const CHECKOUT = "https://ucp.dev/2026-04-08/schemas/shopping/checkout.json";

async function found(files, options = {}) {
  const findings = await lintFiles(files, options);
  return findings.filter(({ code }) => !HOUSEKEEPING.has(code)).map(({ code, at }) => `${code} ${at}`);
}

const inSchema = (schema) => found({ "a.json": schema });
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

describe("logic", () => {
  test("a branch that holds another is named, with the one that it also matches", async () => {
    const findings = await lintFiles({
      "a.json": { oneOf: [{ required: ["id"] }, { required: ["id", "name"] }] },
    });
    expect(findings.filter(({ severity }) => severity === "error")).toMatchObject([
      {
        at: "a.json#/oneOf/1",
        message: "Branch 2 can never be the only match: branch 1 accepts all that it does.",
      },
    ]);
  });

  test("a branch that is dead only in requests names those views", async () => {
    const tagged = (kind, more) => ({
      required: ["kind", ...more],
      properties: { kind: { const: kind, ucp_request: { create: "omit" } }, pin: true },
    });
    const findings = await lintFiles({ "a.json": { oneOf: [tagged("a", []), tagged("b", ["pin"])] } });
    expect(findings.filter(({ code }) => code === "dead-branch")).toMatchObject([
      { details: ["In: create request"] },
    ]);
  });

  test("a type that no request holds is not judged as a request", async () => {
    const tagged = (kind) => ({
      required: ["kind"],
      properties: { kind: { const: kind, ucp_request: "omit" } },
    });
    const holder = { properties: { note: { $ref: "note.json", ucp_request: "omit" } } };
    expect(await found({ "a.json": holder, "note.json": { oneOf: [tagged("a"), tagged("b")] } })).toEqual([]);
  });

  test.each(["\\A[a-z]+", "^[a-z\\_]+$"])(
    "the pattern %s of another dialect is an error at its place",
    async (pattern) => {
      expect(await inSchema({ $defs: { a: { pattern } } })).toEqual([
        "invalid-pattern a.json#/$defs/a/pattern",
      ]);
    },
  );

  test.each([
    [
      "contradiction",
      "/allOf/1/properties/a",
      { properties: { a: { type: ["boolean", "null"] } } },
      { properties: { a: STRING } },
    ],
    [
      "contradiction",
      "/allOf/1/items/properties/a",
      { items: { properties: { a: { maximum: 1 } } } },
      { items: { properties: { a: { minimum: 2 } } } },
    ],
    ["contradiction", "/allOf/1", { not: { required: ["a"] } }, { required: ["a"] }],
    [
      "weakened-required",
      "/allOf/1/properties/a/ucp_request",
      { required: ["a"], properties: { a: STRING } },
      { properties: { a: { ucp_request: "omit" } } },
    ],
    [
      "weakened-required",
      "/allOf/1/properties/a/ucp_request",
      { properties: { a: { ucp_request: "required" } } },
      { properties: { a: { ucp_request: { update: "optional" } } } },
    ],
    [
      "closed-base",
      "/allOf/1/properties/b",
      { properties: { a: STRING }, additionalProperties: false },
      { properties: { b: STRING } },
    ],
    [
      "closed-base",
      "/allOf/1/properties/b",
      { allOf: [{ properties: { a: STRING } }], unevaluatedProperties: false },
      { properties: { a: STRING, b: STRING } },
    ],
  ])("%s at %s", async (code, pointer, base, addition) => {
    expect(await inSchema({ allOf: [base, addition] })).toEqual([`${code} a.json#${pointer}`]);
  });

  test.each([
    ["number narrowed to integer", { allOf: [{ type: "number" }, { type: "integer" }] }],
    [
      "a field forbidden on purpose",
      { allOf: [{ properties: { a: STRING } }, { properties: { a: false, b: { not: {} } } }] },
    ],
    [
      "a closure around all branches",
      { allOf: [{ properties: { a: STRING } }, { properties: { b: STRING } }], unevaluatedProperties: false },
    ],
    [
      "branches that require different fields",
      { properties: { a: STRING, b: STRING }, oneOf: [{ required: ["a"] }, { required: ["b"] }] },
    ],
    ["a nullable type whose bounds cross", { type: ["string", "null"], minLength: 2, maxLength: 1 }],
    [
      "a mixin that requires its user's field",
      {
        allOf: [{ $ref: "#/$defs/m" }],
        properties: { a: STRING },
        $defs: { m: { required: ["a"], properties: { b: STRING } } },
      },
    ],
    [
      "a recursive type",
      {
        required: ["kids"],
        properties: {
          kids: { items: { allOf: [{ $ref: "#" }, { properties: { kids: { maxItems: 3 } } }] } },
        },
      },
    ],
  ])("%s is fine", async (_, schema) => {
    expect(await inSchema(schema)).toEqual([]);
  });

  test("nothing is concluded from a schema that did not load", async () => {
    const oneOf = [{ $ref: "gone.json" }, { pattern: "(" }, { $ref: "#/$defs/loop" }, STRING];
    expect(await inSchema({ oneOf, examples: ["a"], $defs: { loop: { $ref: "#/$defs/loop" } } })).toEqual([
      "E002 a.json#/oneOf/0/$ref",
      "invalid-pattern a.json#/oneOf/1/pattern",
      "reference-loop a.json#/$defs/loop",
    ]);
  });

  test("an extension is checked against its parent even without a reference to it", async () => {
    const addition = { required: ["id"], properties: { note: { type: "integer" } } };
    const gift = { name: "com.example.gift", $defs: { "com.example.order": addition } };
    const files = { ...extended({ properties: { id: STRING, note: STRING } }, {}), "gift.json": gift };
    expect(await found(files)).toEqual(["contradiction gift.json#/$defs/com.example.order/properties/note"]);
  });

  test("a conflict between two of three extensions is reported once, for those two", async () => {
    const findings = await lintFiles({
      ...extended({ type: "object" }, { properties: { box: { properties: { size: STRING } } } }),
      "memo.json": extension("com.example.memo", { properties: { memo: STRING } }),
      "wrap.json": extension("com.example.wrap", {
        properties: { box: { properties: { size: { type: "integer" } } } },
      }),
    });
    expect(findings.filter(({ severity }) => severity === "error")).toMatchObject([
      { message: expect.stringMatching(/^com.example.gift and com.example.wrap cannot be active together/) },
    ]);
  });

  test("an example behind a $ref is checked, at its own place", async () => {
    const schema = { $defs: { s: STRING }, properties: { a: { $ref: "#/$defs/s", examples: ["ok", 5] } } };
    expect(await inSchema(schema)).toEqual(["E008 a.json#/properties/a/examples/1"]);
  });

  test("an example may be a request's, but a field that requests omit must still be right", async () => {
    const schema = { required: ["id"], properties: { id: { ...STRING, ucp_request: "omit" } } };
    expect(await inSchema({ ...schema, examples: [{}, { id: "1" }, { id: 1 }] })).toEqual([
      "E008 a.json#/examples/2",
    ]);
  });

  test("an impossible date is reported wherever it stands", async () => {
    const version = "2026-02-30";
    expect(
      await inSchema({ name: "com.example.a", version, requires: { protocol: { min: version } }, $defs: {} }),
    ).toEqual(["invalid-version a.json#/version", "E006 a.json#/requires/protocol/min"]);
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
    const ucp = { version: "2026-04-08", services: {}, payment_handlers: { "org.other.pay": [entry] } };
    const findings = await found({ "profile.json": { ucp }, "response.json": { id: "1", ucp } });
    expect(new Set(findings)).toEqual(
      new Set([
        "invalid-profile profile.json#/ucp/payment_handlers/org.other.pay/0/id",
        "invalid-profile profile.json#/ucp/payment_handlers/org.other.pay/0/spec",
        "authority-mismatch profile.json#/ucp/payment_handlers/org.other.pay/0/schema",
      ]),
    );
  });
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
