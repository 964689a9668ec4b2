import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildModel, camelCase, Projection, RESPONSE, requestView, schemasFrom, type View } from "@ucp/core";
import { compileValidator } from "@ucp/core/validate";
import { afterAll, expect, test } from "vitest";
import { loadValidators } from "./load.test-util.js";

const scratch = mkdtempSync(join(tmpdir(), "ucp-pitfalls-"));
afterAll(() => rmSync(scratch, { recursive: true }));

interface Case {
  name: string;
  /** The content of root.json. */
  schema: object;
  others?: Record<string, object>;
  key?: string;
  view?: View;
  valid?: unknown[];
  invalid?: unknown[];
}

const STR = { type: "string" };
const pay = { type: "object", required: ["id"], $defs: { chosen: { allOf: [{ $ref: "#" }] } } };
const legs = {
  schema: { properties: { legs: { items: { oneOf: [{ $ref: "leg.json#/$defs/leg" }] } } } },
  others: {
    "leg.json": {
      $defs: { leg: { required: ["id"], properties: { id: { ...STR, ucp_request: { create: "omit" } } } } },
    },
  },
};
const closed = {
  $ref: "#/$defs/p",
  $defs: { p: { properties: { id: true } } },
  unevaluatedProperties: false,
};
const only = (name: string) => ({ required: [name], properties: { [name]: true } });
const once = (value: string) => ({ contains: { const: value }, maxContains: 1 });

const cases: Case[] = [
  {
    name: "# means the file that it is written in",
    schema: { properties: { p: { $ref: "pay.json#/$defs/chosen" } } },
    others: { "pay.json": pay },
    valid: [{ p: { id: "1" } }],
    invalid: [{ p: {} }],
  },
  {
    name: "# keeps its meaning in a selected definition",
    schema: pay,
    key: "root.json#/$defs/chosen",
    valid: [{ id: "1" }],
    invalid: [{}],
  },
  {
    name: "annotations apply below the top level",
    ...legs,
    view: requestView("create"),
    valid: [{ legs: [{}] }],
  },
  { name: "a request's annotations leave the response alone", ...legs, invalid: [{ legs: [{}] }] },
  {
    name: "unknown members of an open object stay",
    schema: { type: "object", properties: { kind: STR } },
    valid: [{ kind: "x", "com.example.note": "n" }],
  },
  {
    name: "defaults are not filled in",
    schema: { properties: { a: { default: 1 } }, additionalProperties: true },
    valid: [{ b: 1 }],
  },
  {
    name: "money is whole and not negative",
    schema: { type: "integer", minimum: 0 },
    valid: [0],
    invalid: [1.5, -1],
  },
  {
    name: "members are counted",
    schema: { minProperties: 1, maxProperties: 1 },
    valid: [{ a: 1 }],
    invalid: [{}, { a: 1, b: 2 }],
  },
  {
    name: "names are checked",
    schema: { propertyNames: { pattern: "\\." } },
    valid: [{ "a.b": 1 }],
    invalid: [{ plain: 1 }],
  },
  {
    name: "dependent fields are required",
    schema: { dependentRequired: { a: ["b"] } },
    valid: [{ b: 1 }],
    invalid: [{ a: 1 }],
  },
  {
    name: "a closed object is closed",
    schema: { additionalProperties: false },
    valid: [{}],
    invalid: [{ a: 1 }],
  },
  {
    name: "if and then apply",
    schema: {
      type: "object",
      properties: { kind: STR },
      allOf: [
        {
          if: { required: ["kind"], properties: { kind: { const: "box" } } },
          then: { required: ["size"], properties: { size: { type: "integer" } } },
        },
      ],
    },
    valid: [{ kind: "bag" }, { kind: "box", size: 1 }],
    invalid: [{ kind: "box" }],
  },
  {
    name: "keywords beside a $ref add to its target",
    schema: {
      properties: { p: { $ref: "#/$defs/b", required: ["y"], properties: { y: STR } } },
      $defs: { b: { type: "object", required: ["x"], properties: { x: STR } } },
    },
    valid: [{ p: { x: "", y: "" } }],
    invalid: [{ p: { x: "" } }, { p: { y: "" } }],
  },
  {
    name: "a recursive schema is followed",
    schema: {
      $ref: "#/$defs/n",
      $defs: { n: { type: "object", properties: { v: { type: "integer" }, next: { $ref: "#/$defs/n" } } } },
    },
    valid: [{ next: { next: { v: 1 } } }],
    invalid: [{ next: { v: "x" } }],
  },
  {
    name: "length, format and uniqueness need no other package",
    schema: {
      properties: {
        s: { ...STR, minLength: 2 },
        u: { ...STR, format: "uri" },
        l: { type: "array", uniqueItems: true },
      },
    },
    valid: [{ s: "ab", u: "a:b", l: [1, 2] }],
    invalid: [{ s: "😀" }, { u: "b" }, { l: [1, 1] }],
  },
  {
    name: "a base's members stay evaluated in every branch",
    schema: { ...closed, oneOf: [only("a"), only("b")] },
    valid: [
      { id: 1, a: 1 },
      { id: 1, b: 1 },
    ],
    invalid: [{ b: 1, c: 1 }],
  },
  {
    name: "a base's members stay evaluated when a condition fails",
    schema: { ...closed, if: { required: ["a"] }, then: { properties: { a: true } } },
    valid: [{ id: 1 }, { a: 1 }],
    invalid: [{ c: 1 }],
  },
  {
    name: "items that contains matched are evaluated",
    schema: { contains: { $ref: "#/$defs/u" }, unevaluatedItems: false, $defs: { u: { format: "uri" } } },
    valid: [["a:b"]],
    invalid: [["a:b", "b"]],
  },
  {
    name: "UCP's own keywords compile",
    schema: {
      $schema: "https://json-schema.org/draft/2020-12/schema",
      name: "com.example.x",
      properties: { a: { ...STR, ucp_request: "omit" } },
    },
    valid: [{ a: "" }],
    invalid: [{ a: 1 }],
  },
  {
    name: "a repeated $id compiles",
    schema: {
      properties: {
        a: { $id: "https://example.com/s.json", ...STR, description: "A" },
        b: { $id: "https://example.com/s.json", ...STR, description: "B" },
      },
    },
    valid: [{ a: "", b: "" }],
    invalid: [{ b: 1 }],
  },
  {
    name: "views that share a $id compile",
    schema: {
      $id: "https://example.com/v.json",
      properties: { a: { ucp_request: { create: "omit", update: "required" } } },
    },
    view: requestView("update"),
    valid: [{ a: 1 }],
    invalid: [{}],
  },
  {
    name: "an embedded $id is its own base",
    schema: {
      $id: "https://example.com/r.json",
      properties: { p: { $ref: "a.json" } },
      $defs: { a: { $id: "https://example.com/a.json", $ref: "#/$defs/x", $defs: { x: STR } } },
    },
    valid: [{ p: "" }],
    invalid: [{ p: 1 }],
  },
  {
    name: "every contains counts",
    schema: { allOf: [once("a"), once("b")] },
    valid: [["b", "a"]],
    invalid: [["a"], ["a", "b", "b"]],
  },
  {
    name: "an empty array contains nothing",
    schema: { items: { contains: { const: 1 } } },
    valid: [[[1]]],
    invalid: [[[1], []]],
  },
  {
    name: "only the chosen branch is blamed",
    schema: {
      oneOf: [
        { properties: { k: { const: "a" } }, required: ["k", "x"] },
        { properties: { k: { const: "b" } }, required: ["k", "y"] },
      ],
    },
    invalid: [{ k: "a" }],
  },
  {
    name: "look-alike objects keep their own constraints",
    schema: {
      $defs: {
        link: { properties: { type: { ...STR, pattern: "\\." } } },
        place: { properties: { type: STR } },
      },
    },
    key: "root.json#/$defs/place",
    valid: [{ type: "home" }],
  },
  {
    name: "a timestamp is RFC 3339 text and never null",
    schema: { properties: { at: { ...STR, format: "date-time" } } },
    valid: [{}, { at: "2026-04-08T10:00:00+01:00" }],
    invalid: [{ at: null }, { at: "2026-04-08T10:00:00+0100" }],
  },
];

test.each(cases)(
  "$name",
  async ({ schema, others, key = "root.json#", view = RESPONSE, valid = [], invalid = [] }) => {
    const set = schemasFrom({ "root.json": schema, ...others });
    const model = buildModel(set);
    const generated = (await loadValidators(model, scratch))[camelCase(model.definitionOf(key, view).name)];
    const runTime = compileValidator({ $ref: key }, new Projection(set, view).lookup);
    for (const value of valid) {
      const before = structuredClone(value);
      expect([generated.is(value), runTime.is(value)]).toEqual([true, true]);
      expect(generated.validate(value).value).toBe(value);
      expect(value).toEqual(before);
    }
    for (const value of invalid) {
      expect(generated.is(value)).toBe(false);
      expect(generated.validate(value).issues).toHaveLength(1);
      expect(generated.validate(value)).toEqual(runTime.validate(value));
    }
  },
);

test.each(["\\A[a-z]+", "^[a-z\\_]+$"])(
  "the pattern %s of another dialect is reported with its place",
  (pattern) => {
    const { diagnostics } = buildModel(schemasFrom({ "root.json": { properties: { a: { pattern } } } }));
    expect(diagnostics).toMatchObject([
      { code: "invalid-pattern", place: { file: "root.json", pointer: "/properties/a/pattern" } },
    ]);
  },
);
