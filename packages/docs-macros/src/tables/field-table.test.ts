import { describe, expect, test } from "vitest";
import { render, rowsIn, STR } from "../docs.test-util.js";

const rowsOf = (schema: unknown, name = "a", others = {}) =>
  rowsIn(render(`{{ schema_fields('${name}') }}`, { "a.json": schema, ...others }).text);

test("required is inherited through allOf and differs by operation", () => {
  const schema = {
    allOf: [
      { required: ["a"], properties: { a: { ...STR, ucp_request: { create: "omit" } } } },
      { properties: { gift: STR } },
    ],
  };
  const gift = ["`gift`", "string", "No", ""];
  expect(rowsOf(schema, "a_create_req")).toEqual([gift]);
  for (const name of ["a_resp", "a_update_req", "a_complete_req"]) {
    expect(rowsOf(schema, name)).toEqual([["`a`", "string", "**Yes**", ""], gift]);
  }
});

test("unions and arrays of references are spelled out, each described once", () => {
  const schema = {
    properties: {
      u: { description: "One or many.", oneOf: [STR, { type: "array", items: STR }] },
      l: { description: "The fees.", type: "array", items: { allOf: [{ $ref: "fee.json" }] } },
    },
    allOf: [{ if: { required: ["u"] }, then: { required: ["l"] } }],
  };
  expect(rowsOf(schema, "a", { "fee.json": { type: "object", description: "A fee." } })).toEqual([
    ["`u`", "string \\| string[]", "No", "One or many."],
    ["`l`", "[Fee][]", "If `u` is present", "The fees."],
  ]);
});

test("a field that only a condition declares is listed with the condition", () => {
  const rule = {
    if: { required: ["kind"], properties: { kind: { const: "box" } } },
    then: { required: ["size"], properties: { size: { type: "integer" } } },
  };
  expect(rowsOf({ properties: { kind: STR }, allOf: [rule] })[1]).toEqual([
    "`size`",
    "integer",
    "If `kind` is `box`",
    "Applies if `kind` is `box`.",
  ]);
});

describe("a field's type and description", () => {
  const $defs = { money: { type: "integer", minimum: 0, description: "Minor units." } };
  const money = { $ref: "#/$defs/money" };
  test.each([
    ["inherited text", money, "[AMoney] (integer)", "Minor units. At least 0."],
    ["own text", { ...money, description: "Tip." }, "[AMoney] (integer)", "Tip. At least 0."],
    ["enum", { enum: ["a", "1"] }, "string", 'One of `a`, `"1"`.'],
    ["well-known values", { ...STR, examples: ["x", "y"] }, "string", "Well-known values: `x`, `y`."],
    [
      "examples of a pattern",
      { ...STR, pattern: "x", examples: ["x"] },
      "string",
      "Pattern `x`. For example `x`.",
    ],
    ["default", { type: "boolean", default: false }, "boolean", "Default: `false`."],
    [
      "limits",
      { ...STR, minLength: 1, maxLength: 3, format: "uri" },
      "string",
      "Format `uri`; 1 to 3 characters.",
    ],
    ["nullable", { type: ["string", "null"] }, "string \\| null", ""],
    [
      "array of a union",
      { type: "array", items: { anyOf: [STR, { type: "null" }] } },
      "(string \\| null)[]",
      "",
    ],
    ["map", { type: "object", additionalProperties: STR }, "map of string", ""],
    ["recursion", { type: "array", items: { $ref: "#" } }, "[A][]", ""],
    ["anything", {}, "any", ""],
    ["nothing", false, "never", ""],
    ["deprecation", { ...STR, deprecated: true }, "string", "**Deprecated.**"],
  ])("%s", (_, field, type, description) => {
    const [row] = rowsOf({ properties: { f: field }, $defs });
    expect([row?.[1], row?.[3]]).toEqual([type, description]);
  });
});

test("transitions show as planned and deprecated fields", () => {
  const moving = (from: string, to: string) => ({
    ...STR,
    ucp_request: { transition: { from, to, description: "Soon." } },
  });
  const schema = { properties: { added: moving("omit", "required"), going: moving("required", "omit") } };
  expect(rowsOf(schema, "a_create_req")).toEqual([
    ["`added`", "string", "Planned", "**Planned:** it will be required. Soon."],
    ["`going`", "string", "**Yes**", "**Deprecated:** it will be removed. Soon."],
  ]);
});

test("an object without a name gets a row for each of its fields", () => {
  const lines = { type: "array", items: { type: "object", required: ["n"], properties: { n: STR } } };
  expect(rowsOf({ properties: { lines } })).toEqual([
    ["`lines`", "`{ n }`[]", "No", ""],
    ["`lines[].n`", "string", "**Yes**", ""],
  ]);
});

test("a tagged union lists its forms and their fields", () => {
  const form = (tag: string) => ({ required: ["k", tag], properties: { k: { const: tag }, [tag]: STR } });
  const names = rowsOf({ oneOf: [form("x"), form("y")] }).map(([name]) => name);
  expect(names).toEqual(["`k` is `x`", "`k` is `y`", "`k`", "`x`", "`k`", "`y`"]);
});

test("maps, arrays and conditions that refer to themselves end", () => {
  const self = { $ref: "#" };
  const schema = {
    anyOf: [STR, { type: "array", items: self }, { type: "object", additionalProperties: self }],
  };
  expect(rowsOf(schema)[0]?.[0]).toBe("string \\| [A][] \\| map of [A]");
  const nested = {
    properties: { next: { ...self, properties: { next: self } } },
    if: { properties: { next: self } },
    then: { required: ["z"] },
  };
  expect(rowsOf(nested).map(([name]) => name)).toEqual(["`next`", "`next.next`", "`z`"]);
});
