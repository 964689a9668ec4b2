import { buildModel, flatten, loadSchemas, refTo, schemasFrom } from "@ucp/core";
import { describe, expect, test } from "vitest";
import { roundTrip, TESTED_LANGUAGES } from "../packages/codegen/src/languages/toolchains.test-util.js";
import { corpusPath, referenceDates, referenceSource } from "./support/corpus.js";
import { casesOf, readVectors } from "./support/vectors.js";

/**
 * Each valid example and mutant, read as each of its schemas. Examples are also read as the class with all
 * extensions; a mutant may be valid only because the extension whose field it spoils is not in use.
 */
function validCases(date: string) {
  const model = buildModel(loadSchemas({ source: referenceSource(date) }));
  const bases = new Set(model.extensions.flatMap(({ additions }) => additions.map(({ base }) => base.name)));
  const cases = readVectors(date).flatMap((vector) => {
    const names = vector.schemas.map(
      (ref) => model.definitionOf(ref.includes("#") ? ref : `${ref}#`, vector)?.name ?? ref,
    );
    const withAll = names.filter((name) => bases.has(name)).map((name) => `${name}WithExtensions`);
    // A list or a map is not a class, so it is read only as part of one.
    const { type, properties, oneOf } = flatten({ $ref: refTo(names[0] ?? "") }, model.lookup) || {};
    if (type && !properties && !oneOf) return [];
    return casesOf(vector)
      .filter(({ valid }) => valid)
      .flatMap(({ payload, mutant }) =>
        [...names, ...(mutant ? [] : withAll)].map((type) => ({ type, payload, mutant })),
      );
  });
  return { model, cases };
}

const TEXT = { type: "string" };
const AWKWARD = 'Ends */ """ \\u000a \\ ` $x <b> é 😀 \u0000 \ufeff \r next\n@line "';
const ODD_KEYS = [
  "class",
  "from",
  "type",
  "func",
  "extra",
  "self",
  "list",
  "str",
  "to_dict",
  "a_b",
  "aB",
  "a,b",
  'q"`\\',
  "",
  "9",
  "é",
  "-",
  "__proto__",
  "MarshalJSON",
];

const unusual = buildModel(
  schemasFrom({
    "sample.json": {
      type: "object",
      description: AWKWARD,
      required: ["must", "rows"],
      properties: {
        ...Object.fromEntries(ODD_KEYS.map((key) => [key, TEXT])),
        "dev.ucp.buyer_ip": { ...TEXT, description: AWKWARD },
        at: { type: "string", format: "date-time" },
        must: { type: ["string", "null"] },
        may: { type: ["integer", "null"] },
        anything: {},
        rows: { type: "array", items: { type: "number" } },
        none: { type: "array", items: TEXT },
        flag: { type: "boolean" },
        mode: { enum: ["a-b", "a_b", "", "None", 'q"\\'] },
        either: { oneOf: [TEXT, { type: "array", items: TEXT }, { $ref: "#" }, { type: "integer" }] },
        pair: { prefixItems: [TEXT, { type: "integer" }], items: false },
        next: { anyOf: [{ $ref: "#" }, { type: "null" }] },
        tree: { $ref: "tree.json" },
        named: {
          type: "array",
          items: {
            anyOf: ["object", "string", "list", "none", "any"].map((name) => ({ $ref: `${name}.json` })),
          },
        },
      },
      if: { properties: { type: { const: "box" } } },
      then: { properties: { size: { type: "integer" } } },
    },
    "tree.json": { anyOf: [TEXT, { type: "array", items: { $ref: "#" } }] },
    ...Object.fromEntries(
      ["object", "string", "list", "none", "any"].map((name) => [
        `${name}.json`,
        { properties: { [name]: TEXT } },
      ]),
    ),
  }),
);

describe.each(TESTED_LANGUAGES)("%s models", (lang) => {
  test.each(referenceDates())("of UCP %s write back every valid vector unchanged", async (date) => {
    const { model, cases } = validCases(date);
    const results = await roundTrip(model, lang, cases);
    const examples = cases.filter(({ mutant }) => !mutant).length;
    console.info(
      `${lang} ${date}: ${examples} round trips of examples, ${cases.length - examples} of mutants`,
    );
    expect(examples).toBeGreaterThan(0);
    for (const [index, { type, payload }] of cases.entries()) expect(results[index], type).toEqual(payload);
  });

  test("of ACP compile and keep an unknown member", async () => {
    const model = buildModel(loadSchemas({ source: corpusPath("reference", "acp", "2026-04-17", "spec") }));
    const payload = { "com.example.note": [1, null] };
    expect(await roundTrip(model, lang, [{ type: "CheckoutSessionUpdateRequest", payload }])).toEqual([
      payload,
    ]);
  });

  test("keep nulls, empty lists, odd keys and unknown members, and refuse a wrong type", async () => {
    const least = { must: null, rows: [] };
    const payloads = [
      least,
      { ...least, may: null, anything: null, next: null, none: [], flag: false, type: "" },
      {
        ...least,
        ...Object.fromEntries(ODD_KEYS.map((key) => [key, `<${key}>`])),
        "dev.ucp.buyer_ip": AWKWARD,
      },
      {
        must: "x",
        rows: [1, 2.5],
        may: 2 ** 53 - 1,
        at: "2026-01-01T10:00:00.10+01:00",
        type: "box",
        size: 3,
      },
      { ...least, MUST: 1, "com.example": { deep: [null, {}] }, next: { ...least, other: true } },
      { ...least, pair: ["a", 1], tree: ["a", ["b", []]], named: [{ list: "l" }, { none: "n" }] },
      ...["text", ["a"], [], least, 4].map((either) => ({ ...least, either })),
      ...["a-b", "a_b", "", "None", 'q"\\'].map((mode) => ({ ...least, mode })),
    ];
    const wrong = [
      { ...least, rows: {} },
      { ...least, size: [] },
      { ...least, next: { ...least, flag: {} } },
    ];
    const results = await roundTrip(
      unusual,
      lang,
      [...payloads, ...wrong].map((payload) => ({ type: "Sample", payload })),
    );
    expect(results).toEqual([
      ...payloads,
      ...["rows", "size", "flag"].map((key) => ({ refused: expect.stringContaining(key) })),
    ]);
  });

  test("check required fields and enums where the manual says that they do", async () => {
    const payloads = [{ must: null }, { must: null, rows: [], mode: "other" }];
    const results = await roundTrip(
      unusual,
      lang,
      payloads.map((payload) => ({ type: "Sample", payload })),
    );
    expect(results.map((result) => "refused" in (result as object))).toEqual([
      lang !== "java",
      lang !== "go",
    ]);
  });
});
