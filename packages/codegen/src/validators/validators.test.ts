import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { createContext, runInContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { buildModel, loadSchemas, newestRelease, schemasFrom } from "@ucp/core";
import { Ajv } from "ajv";
import { Ajv2020 } from "ajv/dist/2020.js";
import { buildSync } from "esbuild";
import { Hono } from "hono";
import { validator as honoValidator } from "hono/validator";
import { afterAll, describe, expect, test } from "vitest";
import { emitTypes } from "../types/index.js";
import { emitValidators } from "./index.js";
import { loadValidators, writeFolder } from "./load.test-util.js";

const require = createRequire(import.meta.url);
const scratch = mkdtempSync(join(tmpdir(), "ucp-validators-"));
afterAll(() => rmSync(scratch, { recursive: true }));

const model = buildModel(loadSchemas({ release: "2026-04-08" }));
const folder = writeFolder([...(await emitValidators(model)), ...(await emitTypes(model))], scratch);
const shipped = require(join(folder, "validators/index.js"));
const { checkoutCreateRequest, cartCreateRequest, discount, fulfillment, ValidationError } = shipped;

const request = { line_items: [{ item: { id: "sku_1" }, quantity: 1 }] };
const badRequest = { line_items: [{ item: { id: "sku_1" }, quantity: 0 }] };
const badIssue = {
  path: ["line_items", 0, "quantity"],
  code: "minimum",
  message: "Expected at least 1, found 0.",
};

function vendorModel(name: string, note: object, release = "2026-04-08") {
  const base = { $ref: `https://ucp.dev/${release}/schemas/shopping/checkout.json` };
  const added = { properties: { [name]: { $ref: "note.json" } } };
  const extension = {
    name: `com.example.${name}`,
    $defs: { "dev.ucp.shopping.checkout": { allOf: [base, added] } },
  };
  return buildModel(schemasFrom({ "extension.json": extension, "note.json": note }));
}

function node(...args: string[]): string {
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8" });
  return stdout + stderr;
}

describe("with", () => {
  test("checks what each extension adds, in one call or chained, and leaves the base alone", () => {
    const value = { ...request, discounts: { codes: [1] }, fulfillment: [] };
    const both = checkoutCreateRequest.with(discount, fulfillment);
    expect(both.validate(value).issues.map(({ path }) => path)).toEqual([
      ["discounts", "codes", 0],
      ["fulfillment"],
    ]);
    expect(checkoutCreateRequest.with(discount).with(fulfillment, discount)).toBe(both);
    expect(checkoutCreateRequest.is(value)).toBe(true);
    expect(both.validate(badRequest).issues).toEqual([badIssue]);
  });

  test("refuses an extension of another type, and anything else", () => {
    expect(() => cartCreateRequest.with(fulfillment)).toThrow(
      /fulfillment does not extend CartCreateRequest/,
    );
    expect(() => cartCreateRequest.with(undefined)).toThrow(/takes extensions/);
  });

  test("refuses an extension of another release, and names both", async () => {
    const { gift } = await loadValidators(vendorModel("gift", { type: "string" }, "2026-01-23"), scratch);
    for (const validator of [checkoutCreateRequest, checkoutCreateRequest.with(discount)]) {
      expect(() => validator.with(gift)).toThrow(
        "com.example.gift is for 2026-01-23, but this CheckoutCreateRequest is for 2026-04-08.",
      );
    }
  });

  test("takes separately generated extensions, even if they use one name for different schemas", async () => {
    const { gift } = await loadValidators(vendorModel("gift", { type: "string" }), scratch);
    const { tip } = await loadValidators(vendorModel("tip", { type: "integer" }), scratch);
    const both = checkoutCreateRequest.with(gift, discount, tip);
    const schema = both["~standard"].jsonSchema.input({ target: "draft-2020-12" });
    const values = [{ gift: "a", tip: 1 }, { gift: 1 }, { tip: "a" }].map((added) => ({
      ...request,
      ...added,
    }));
    expect(values.map(both.is)).toEqual([true, false, false]);
    expect(
      values.map((value) => new Ajv2020({ strict: false, logger: false }).validate(schema, value)),
    ).toEqual([true, false, false]);
    expect(both.validate({ ...badRequest, gift: 1 }).issues.map(({ code }) => code)).toEqual([
      "minimum",
      "type",
    ]);
  });

  test("reads each member of the base once", () => {
    let reads = 0;
    const counted = Object.defineProperty({}, "line_items", { get: () => ++reads && request.line_items });
    expect(checkoutCreateRequest.with(discount, fulfillment, shipped.buyerConsent).is(counted)).toBe(true);
    expect(reads).toBe(1);
  });
});

test("parse gives the value or throws its issues", async () => {
  expect(checkoutCreateRequest.parse(request)).toBe(request);
  const parse = () => checkoutCreateRequest.parse(badRequest);
  expect(parse).toThrow("Not a valid CheckoutCreateRequest:\n  /line_items/0/quantity: Expected at least 1");
  expect(parse).toThrow(expect.objectContaining({ issues: [badIssue] }));
  expect(parse).toThrow((await loadValidators(vendorModel("gift", {}), scratch)).ValidationError);
  expect(new Error()).not.toBeInstanceOf(ValidationError);
});

describe("Standard Schema", () => {
  const standard = checkoutCreateRequest.with(discount)["~standard"];

  test("a result has a value or issues, never both", () => {
    expect(standard.validate(request)).toStrictEqual({ value: request });
    expect(standard.validate(badRequest)).toStrictEqual({ issues: [badIssue] });
  });

  test("guards a route of a Hono app", async () => {
    const guard = honoValidator("json", (body, context) => {
      const result = standard.validate(body);
      return result.issues ? context.json(result.issues, 400) : result.value;
    });
    const app = new Hono().post("/checkout-sessions", guard, (context) =>
      context.json(context.req.valid("json"), 201),
    );
    const post = async (body: unknown) => {
      const headers = { "content-type": "application/json" };
      const response = await app.request("/checkout-sessions", {
        method: "POST",
        headers,
        body: JSON.stringify(body),
      });
      return [response.status, await response.json()];
    };
    expect(await post(request)).toEqual([201, request]);
    expect(await post(badRequest)).toEqual([400, [badIssue]]);
  });

  test.each([
    ["draft-2020-12", Ajv2020],
    ["draft-07", Ajv],
  ])("%s is a fresh object schema that Ajv judges alike", (target, Peer) => {
    const schema = standard.jsonSchema.input({ target });
    const check = new Peer({ strictTypes: false, validateFormats: false }).compile(structuredClone(schema));
    expect(schema.type).toBe("object");
    expect([request, badRequest, { ...request, discounts: 1 }].map((value) => check(value))).toEqual([
      true,
      false,
      false,
    ]);
    const before = JSON.stringify(schema);
    schema.allOf[0].properties.line_items.type = "changed";
    expect(JSON.stringify(standard.jsonSchema.output({ target }))).toBe(before);
  });

  test("draft-07 keeps tuples, dependencies and what stands beside a $ref", async () => {
    const properties = {
      pair: { prefixItems: [{ type: "string" }], items: false },
      next: { $ref: "#", required: ["pair"] },
    };
    const schema = {
      properties,
      dependentRequired: { a: ["b"] },
      dependentSchemas: { a: { required: ["c"] } },
    };
    const { root } = await loadValidators(buildModel(schemasFrom({ "root.json": schema })), scratch);
    const check = new Ajv({ strict: false }).compile(
      root["~standard"].jsonSchema.input({ target: "draft-07" }),
    );
    const invalid = [{ pair: [1] }, { pair: ["", ""] }, { next: {} }, { a: 1, b: 1 }, { a: 1, c: 1 }];
    expect(invalid.filter((value) => check(value))).toEqual([]);
    expect(check({ next: { pair: [""] }, a: 1, b: 1, c: 1 })).toBe(true);
    expect(() => root["~standard"].jsonSchema.input({ target: "openapi-3.0" })).toThrow(/not supported/);
  });
});

describe("where it runs", () => {
  const use = `console.log(v.checkoutCreateRequest.with(v.discount).validate(${JSON.stringify(badRequest)}).issues[0].code)`;
  const bundleOf = (file: string) => {
    const stdin = {
      contents: `export { checkoutCreateRequest } from ${JSON.stringify(file)}`,
      resolveDir: scratch,
    };
    const options = {
      bundle: true,
      minify: true,
      write: false,
      platform: "browser",
      globalName: "v",
    } as const;
    return buildSync({ stdin, ...options }).outputFiles[0].text;
  };

  test.each([
    ["module", `import * as v from "./validators/index.js"; ${use}`],
    ["commonjs", `const v = require("./validators/index.js"); ${use}`],
  ])("in Node as %s, with code generation forbidden", (type, script) => {
    expect(node("--disallow-code-generation-from-strings", `--input-type=${type}`, "-e", script)).toBe(
      "minimum\n",
    );
  });

  test("bundled for a browser, with no Node globals and no eval", () => {
    const context = createContext({}, { codeGeneration: { strings: false } });
    const call = `JSON.stringify(v.checkoutCreateRequest.validate(${JSON.stringify(badRequest)}).issues)`;
    expect(
      JSON.parse(runInContext(`${bundleOf(join(folder, "validators/index.js"))};${call}`, context)),
    ).toEqual([badIssue]);
  });

  test("a bundle of the newest checkoutCreateRequest is at most 12.5 kB gzipped", async () => {
    const newest = writeFolder(
      await emitValidators(buildModel(loadSchemas({ release: newestRelease() }))),
      scratch,
    );
    expect(gzipSync(bundleOf(join(newest, "validators/index.js"))).length).toBeLessThanOrEqual(12_500);
  });

  test("compileValidator interprets where code generation is forbidden, and does not load Ajv", () => {
    const contents = `import { compileValidator } from "@ucp/core/validate";
      const schema = { anyOf: [{ properties: { a: true } }], unevaluatedProperties: false };
      console.log(compileValidator(schema, () => true).validate({ a: 1, b: 1 }).issues[0].code);`;
    const outfile = join(folder, "run-time.mjs");
    const stdin = { contents, resolveDir: import.meta.dirname };
    buildSync({ stdin, outfile, bundle: true, format: "esm", platform: "node", conditions: ["ucp-source"] });
    expect(node("--disallow-code-generation-from-strings", outfile)).toBe("unevaluatedProperties\n");
  });
});

test("a schema's text stays text, and any name can be exported", async () => {
  const text = "'\"`*/</script>\\\n\u2028\\'";
  const pattern = "^/[/]\n\"'$";
  const schema = {
    description: text,
    required: [text],
    properties: { [text]: { enum: [text, { [text]: 1 }] }, p: { pattern } },
  };
  const names = { "class.json": schema, "undefined.json": {}, "is_members.json": {}, "check0.json": {} };
  const loaded = await loadValidators(buildModel(schemasFrom(names)), scratch);
  expect([text, { [text]: 1 }, ""].map((value) => loaded.class.is({ [text]: value, p: "//\n\"'" }))).toEqual([
    true,
    true,
    false,
  ]);
  expect(loaded.class["~standard"].jsonSchema.input({ target: "draft-07" }).description).toBe(text);
  expect([loaded.undefined, loaded.isMembers, loaded.check0].map(({ is }) => is(1))).toEqual([
    true,
    true,
    true,
  ]);
});

test("the output is the same each time", async () => {
  const again = await emitValidators(buildModel(loadSchemas({ release: "2026-04-08" })));
  for (const { path, text } of again)
    expect(readFileSync(join(folder, path), "utf8") === text, path).toBe(true);
});

test("a merged type is shown as a plain object", () => {
  writeFileSync(
    join(folder, "shown.mts"),
    `import { buyerConsent, checkoutResponse, discount, fulfillment } from "./validators/index.js";
    const all: 0 = checkoutResponse.with(discount, fulfillment, buyerConsent).parse(0);
    const some: 0 = checkoutResponse.with(...[discount, buyerConsent].slice()).parse(0);`,
  );
  const tsc = join(dirname(require.resolve("typescript/package.json")), "bin/tsc");
  const shown = node(tsc, "--strict", "--noEmit", "--noErrorTruncation", "--module", "nodenext", "shown.mts");
  expect(shown.match(/Type '\{ .*discounts\?: DiscountDiscountsObjectResponse/g)).toHaveLength(2);
  expect(shown).not.toContain("$");
});

test("the declarations narrow, gain an extension's fields and satisfy Standard Schema", async () => {
  const vendor = vendorModel("gift", { type: "string" });
  const vendorFolder = writeFolder(
    [...(await emitValidators(vendor)), ...(await emitTypes(vendor))],
    scratch,
  );
  const spec = require.resolve("@standard-schema/spec");
  writeFileSync(
    join(folder, "use.mts"),
    `import type { StandardJSONSchemaV1, StandardSchemaV1 } from ${JSON.stringify(spec)};
    import { gift } from ${JSON.stringify(join(vendorFolder, "validators/index.js"))};
    import type { CheckoutResponse } from "./types/index.js";
    import { cartResponse, checkoutResponse, discount, fulfillment, type Extension, type Validator } from "./validators/index.js";
    declare const body: unknown;
    if (checkoutResponse.with(discount, fulfillment).with(gift).is(body)) {
      const fields: (string | undefined)[] = [body.id, body.gift, body.discounts?.codes?.[0], body.fulfillment?.methods?.[0]?.id];
    }
    // @ts-expect-error The base has no discounts.
    checkoutResponse.parse(body).discounts;
    // @ts-expect-error Fulfillment does not extend a cart.
    cartResponse.with(fulfillment);
    const standard: StandardSchemaV1<CheckoutResponse> & StandardJSONSchemaV1<CheckoutResponse> = checkoutResponse;
    const id: StandardSchemaV1.InferOutput<typeof checkoutResponse>["id"] = "";
    const negotiated: CheckoutResponse = checkoutResponse.with(...[discount, fulfillment].filter(Boolean)).parse(body);
    const some: Validator = checkoutResponse;
    some.with(...([discount] as Extension[]));`,
  );
  const tsc = join(dirname(require.resolve("typescript/package.json")), "bin/tsc");
  expect(node(tsc, "--strict", "--noEmit", "--module", "nodenext", "use.mts")).toBe("");
});
