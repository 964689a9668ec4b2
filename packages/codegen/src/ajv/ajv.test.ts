import { mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildModel, schemasFrom } from "@ucp/core";
import { Ajv } from "ajv";
import { Ajv2020 } from "ajv/dist/2020.js";
import { afterAll, describe, expect, test } from "vitest";
import { emitTypes } from "../types/index.js";
import { typeErrors } from "../types/tsc.test-util.js";
import { loadValidators, writeFolder } from "../validators/load.test-util.js";
import { emitAjv } from "./index.js";

const scratch = mkdtempSync(join(tmpdir(), "ucp-ajv-"));
afterAll(() => rmSync(scratch, { recursive: true }));

const TEXT = 'require("ajv/dist/runtime/equal").default\nexport const export$0';
const model = buildModel(
  schemasFrom({
    "package.json": {
      type: "object",
      required: ["id", "tag"],
      properties: {
        id: { type: "string", ucp_request: "omit" },
        tag: { $ref: "étiquette.json" },
        due: { type: "string", format: "date-time" },
        note: { enum: [TEXT, { a: 1 }] },
        rows: { type: "array", items: { type: "array", contains: { const: 1 } } },
        inner: { $ref: "#" },
        never: { $ref: "nothing.json" },
      },
    },
    "étiquette.json": { type: "string", minLength: 2 },
    "nothing.json": { not: {} },
    "class.json": { type: "object", properties: { constructor: { type: "string" } } },
  }),
);
const CASES = [
  [{ tag: "ab", id: 1, due: "2026-01-01T00:00:00Z", note: TEXT, inner: { tag: "cd", note: { a: 1 } } }, true],
  [{ tag: "😀" }, false],
  [{ tag: "ab", due: "2026-01-01T00:00:00+0100" }, false],
  [{ tag: "ab", rows: [[1], []] }, false],
  [{ tag: "ab", inner: {} }, false],
  [{ tag: "ab", never: 1 }, false],
];

describe("standalone validators", async () => {
  const files = await emitAjv(model);
  const generated = createRequire(import.meta.url)(join(writeFolder(files, scratch), "ajv/index.js"));

  test.each(CASES)("need no package, and judge %j", (value, verdict) => {
    expect(generated.packageCreateRequest(value)).toBe(verdict);
  });

  test("give Ajv's errors, in each view", () => {
    expect(generated.packageResponse({ tag: "ab" })).toBe(false);
    expect(generated.packageResponse.errors).toMatchObject([{ params: { missingProperty: "id" } }]);
  });

  test("take any name, and see no inherited member", () => {
    expect([generated.class({}), generated.class({ constructor: 1 })]).toEqual([true, false]);
  });

  test("narrow a value", async () => {
    const use = `import { packageResponse } from "./ajv/index.js";
      export const idOf = (body: unknown): string | undefined =>
        packageResponse(body) ? body.id : packageResponse.errors?.[0]?.message;`;
    const all = [...files, ...(await emitTypes(model)), { path: "use.mts", text: use }];
    expect(typeErrors(Object.fromEntries(all.map(({ path, text }) => [path, text])))).toEqual([]);
  });

  test("a set that Ajv cannot compile gets a remedy", async () => {
    const link = (index) => [
      `n${index}.json`,
      { properties: { next: { $ref: `n${(index + 1) % 1500}.json` } } },
    ];
    const chain = buildModel(
      schemasFrom(Object.fromEntries(Array.from({ length: 1500 }, (_, at) => link(at)))),
    );
    await expect(emitAjv(chain)).rejects.toThrow("a chain of references is too long");
  });
});

describe("addAjvSchemas", async () => {
  const { addAjvSchemas } = await loadValidators(model, scratch);
  const newAjv = (options) => new Ajv2020({ strictTypes: false, ...options });
  const ajv = newAjv();
  const schemas = addAjvSchemas(ajv);

  test.each(CASES)("lets Ajv judge %j", (value, verdict) => {
    expect(ajv.validate(schemas.PackageCreateRequest, value)).toBe(verdict);
  });

  test("keeps the user's formats", () => {
    const own = newAjv({ formats: { "date-time": /^soon$/ } });
    expect(own.validate(addAjvSchemas(own).PackageCreateRequest, { tag: "ab", due: "soon" })).toBe(true);
  });

  test("registers a set again only under another id", () => {
    expect(() => addAjvSchemas(ajv)).toThrow('pass another "id"');
    const again = addAjvSchemas(ajv, { id: "https://shop.example/v2" });
    expect(again.PackageResponse).toEqual({ $ref: "https://shop.example/v2/PackageResponse" });
    expect(["ab", "a"].map((tag) => ajv.validate(again.PackageResponse, { id: "1", tag }))).toEqual([
      true,
      false,
    ]);
  });

  test.each([
    [new Ajv(), "ajv/dist/2020.js"],
    [undefined, "ajv/dist/2020.js"],
    [newAjv({ coerceTypes: "array", removeAdditional: true }), "without coerceTypes and removeAdditional"],
  ])("refuses an Ajv that would misjudge: %#", (unfit, remedy) => {
    expect(() => addAjvSchemas(unfit)).toThrow(remedy);
  });
});
