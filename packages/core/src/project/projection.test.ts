import { describe, expect, test } from "vitest";
import { bundle, checkReachable, Projection, RESPONSE, requestView, schemasFrom } from "../index.js";
import { compileValidator } from "../validate/index.js";

const STR = { type: "string" };
const CREATE = requestView("create");
const UPDATE = requestView("update");

function project(schema, view, options = {}) {
  const set = schemasFrom({ "a.json": schema });
  const { lookup } = new Projection(set, view, options);
  checkReachable(set, ["a.json#"], lookup);
  return { schema: lookup("a.json#"), lookup, diagnostics: set.diagnostics };
}

function accepts(source, view, value) {
  const { schema, lookup } = project(source, view);
  return compileValidator(schema, lookup).is(value);
}

describe("annotations", () => {
  const going = { from: "required", to: "omit", description: "going" };
  const source = {
    required: ["a", "b", "c"],
    properties: {
      a: { ucp_request: "optional" },
      b: { ucp_request: { create: "omit" } },
      c: { ucp_request: { update: { transition: going } } },
    },
  };

  test("a word applies to every operation, and an operation missing from a map changes nothing", () => {
    expect(project(source, UPDATE).schema.required).toEqual(["b", "c"]);
    expect(project(source, CREATE).schema).toMatchObject({ required: ["c"], "x-ucp-omitted": ["b"] });
    expect(project(source, RESPONSE).schema.required).toEqual(["a", "b", "c"]);
  });

  test("a transition applies its from, and deprecates a field that is going", () => {
    expect(project(source, UPDATE).schema.properties.c).toEqual({
      deprecated: true,
      "x-ucp-schema-transition": going,
    });
    expect(project(source, CREATE).schema.properties.c).toEqual({});
  });

  test("a planned field appears only on request, and is optional", () => {
    const coming = { transition: { from: "omit", to: "required", description: "soon" } };
    const planned = { required: ["a"], properties: { a: { ucp_request: coming } } };
    expect(project(planned, CREATE).schema.properties).toEqual({});
    const { schema } = project(planned, CREATE, { includeFuture: true });
    expect(Object.keys(schema.properties)).toEqual(["a"]);
    expect(schema.required).toBeUndefined();
  });

  test("they apply at every depth", () => {
    const legs = {
      properties: { legs: { items: { oneOf: [{ $ref: "#/$defs/leg" }] } } },
      $defs: { leg: { required: ["id"], properties: { id: { ...STR, ucp_request: { create: "omit" } } } } },
    };
    expect(accepts(legs, CREATE, { legs: [{}] })).toBe(true);
    expect(accepts(legs, RESPONSE, { legs: [{}] })).toBe(false);
  });

  test("one beside a $ref affects that use only", () => {
    const shared = {
      required: ["a", "b"],
      properties: { a: { $ref: "#/$defs/s", ucp_request: "omit" }, b: { $ref: "#/$defs/s" } },
      $defs: { s: STR },
    };
    expect(project(shared, CREATE).schema.required).toEqual(["b"]);
  });

  test("a later allOf branch can omit an earlier one's optional field, for itself alone", () => {
    const extended = {
      allOf: [{ $ref: "#/$defs/base" }, { properties: { a: { ucp_request: "omit" } } }],
      properties: { child: { $ref: "#/$defs/base" } },
      $defs: { base: { properties: { a: STR } } },
    };
    expect(accepts(extended, CREATE, { a: 1 })).toBe(true);
    expect(accepts(extended, CREATE, { child: { a: 1 } })).toBe(false);
    expect(accepts(extended, RESPONSE, { a: 1 })).toBe(false);
  });

  test("data that looks like an annotation is data", () => {
    const data = { default: { ucp_request: 7 }, properties: { ucp_request: STR } };
    expect(project(data, CREATE)).toMatchObject({ schema: data, diagnostics: [] });
  });

  test("a field named __proto__ is a field", () => {
    const { schema, lookup } = project(JSON.parse('{"properties":{"__proto__":{"type":"string"}}}'), CREATE);
    expect(Object.keys(bundle(schema, lookup).properties)).toEqual(["__proto__"]);
  });
});

const field = (annotation) => ({ properties: { a: { ucp_request: annotation } } });

test.each([
  ["invalid-visibility", field("omitt"), "/properties/a/ucp_request", 'Did you mean "omit"?'],
  ["invalid-annotation", field({ create: 7 }), "/properties/a/ucp_request/create", '"optional"'],
  [
    "invalid-transition",
    field({ transition: { from: "omit", to: "omit", description: "x" } }),
    "/properties/a/ucp_request/transition",
    '"from"',
  ],
  [
    "weakened-required",
    { allOf: [{ required: ["a"], properties: { a: STR } }, field("optional")] },
    "/allOf/1/properties/a/ucp_request",
    "only tighten",
  ],
  ["invalid-keyword", { type: "strng" }, "/type", 'Did you mean "string"?'],
  ["invalid-keyword", { required: "a" }, "/required", "2020-12"],
  ["invalid-pattern", { pattern: "\\A[a-z]+" }, "/pattern", "ECMAScript"],
  ["reference-loop", { anyOf: [{ $ref: "#" }] }, "", "recursive"],
])("%s is reported at its place, with a remedy", (code, schema, pointer, remedy) => {
  expect(project(schema, CREATE).diagnostics).toMatchObject([
    { code, place: { pointer }, remedy: expect.stringContaining(remedy) },
  ]);
});

describe("keywords of earlier drafts", () => {
  test.each([
    ["dependencies", { a: ["b"] }],
    ["dependencies", { a: { required: ["b"] } }],
    ["$recursiveRef", "#"],
  ])("%s: %j is refused by name, not dropped", (keyword, value) => {
    const { diagnostics } = project({ properties: { p: { [keyword]: value } } }, RESPONSE);
    expect(diagnostics).toMatchObject([
      { code: "unsupported-keyword", severity: "error", message: expect.stringContaining(keyword) },
    ]);
  });

  test("a field or metadata named dependencies is no keyword", () => {
    const source = { dependencies: { tool: "1.0" }, properties: { dependencies: { items: STR } } };
    expect(project(source, RESPONSE).diagnostics).toEqual([]);
  });
});
