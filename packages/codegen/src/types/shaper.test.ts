import { schemasFrom } from "@ucp/core";
import { beforeAll, describe, expect, test } from "vitest";
import { typeErrors } from "./tsc.test-util.js";
import { INT, STR, typesOf, when } from "./types-of.test-util.js";

interface Case {
  /** The schema of `T.Thing`. */
  thing: unknown;
  files?: Record<string, unknown>;
  type?: string;
  accepts?: string[];
  refuses?: string[];
  /** Statements in which `value` has the type. */
  uses?: string;
}

const CASES: Record<string, Case> = {
  "a container's shapes have types": {
    thing: {
      type: "object",
      $defs: {
        find_request: { required: ["q"] },
        "com.example.find": { business_schema: { required: ["k"] } },
      },
    },
    type: "ThingFindRequest",
    accepts: ["{ q: 1 }"],
    refuses: ["{}"],
    uses: "const settings: T.ThingComExampleFindBusinessSchema = { k: 1 };",
  },
  "a conditional field appears, as optional": {
    thing: {
      type: "object",
      properties: { kind: STR },
      allOf: [{ if: when("kind", "box"), then: { required: ["size"], properties: { size: INT } } }],
    },
    accepts: ['{ kind: "bag" }', '{ kind: "box", size: 1 }'],
    refuses: ['{ kind: "box", size: "1" }', "{ sise: 1 }"],
    uses: "const size: number | undefined = value.size;",
  },
  "a condition on a closed set of values narrows": {
    thing: {
      required: ["more"],
      properties: { more: { type: "boolean" }, cursor: STR },
      if: when("more", true),
      then: { required: ["cursor"] },
    },
    accepts: ["{ more: false }", '{ more: Math.random() > 0, cursor: "c" }'],
    refuses: ["{ more: true }"],
    uses: "if (value.more) value.cursor.trim();",
  },
  "a condition adds fields deep inside one that exists": {
    thing: {
      properties: { kind: STR, rows: { items: { properties: { a: STR } } } },
      if: when("kind", "x"),
      then: { properties: { rows: { items: { properties: { b: INT } } } } },
    },
    uses: "value.rows?.map((row) => [row.a?.trim(), row.b?.toFixed()]);",
  },
  "fields that depend on or exclude each other": {
    thing: {
      properties: { a: STR, b: STR },
      dependentRequired: { a: ["b"] },
      not: { required: ["secret"] },
      additionalProperties: true,
    },
    accepts: ["{}", '{ b: "" }', '{ a: "", b: "" }'],
    refuses: ['{ a: "" }', "{ secret: 1 }"],
  },
  "a recursive schema finishes": {
    thing: {
      $ref: "#/$defs/n",
      $defs: { n: { type: "object", properties: { v: INT, next: { $ref: "#/$defs/n" } } } },
    },
    accepts: ["{ next: { next: { v: 1 } } }"],
    refuses: ['{ next: { v: "x" } }'],
  },
  "a schema that tightens itself finishes": {
    thing: { properties: { v: INT, next: { $ref: "#", required: ["v"] } } },
    accepts: ["{ next: { v: 1, next: { v: 2, next: { v: 3 } } } }"],
    refuses: ["{ next: {} }", "{ next: { v: 1, next: { v: 2, next: {} } } }"],
  },
  "a tagged union narrows": {
    thing: {
      oneOf: ["a", "b"].map((tag) => ({
        type: "object",
        required: ["k", tag],
        properties: { k: { const: tag }, [tag]: STR },
      })),
    },
    accepts: ['{ k: "a", a: "" }'],
    refuses: ['{ k: "a" }', '{ k: "a", b: "" }'],
    uses: 'const text: string = value.k === "a" ? value.a : value.b;',
  },
  "a branch that only tightens has its effect": {
    thing: { allOf: [{ type: "object", properties: { a: STR } }, { required: ["a"] }] },
    refuses: ["{}", "{ a: 1 }"],
    uses: "const a: string = value.a;",
  },
  "keywords beside a reference add to its target": {
    thing: { $ref: "base.json", required: ["y"], properties: { y: STR } },
    files: { "base.json": { required: ["x"], properties: { x: STR } } },
    accepts: ['{ x: "", y: "" }'],
    refuses: ['{ x: "" }', '{ y: "" }'],
  },
  "look-alike objects keep their own rules": {
    thing: {
      $defs: { place: { properties: { type: STR } }, link: { properties: { type: { enum: ["a.b"] } } } },
    },
    type: "ThingPlace",
    accepts: ['{ type: "home" }'],
    uses: 'const type: "a.b" | undefined = ({} as T.ThingLink).type;',
  },
  "typed additional members compile beside other fields": {
    thing: {
      type: "object",
      properties: { note: STR, nested: { properties: { a: STR } } },
      additionalProperties: INT,
    },
    accepts: ['{ note: "x", n: 1 }'],
    refuses: ["{ n: true }", "{ note: 1 }"],
  },
  "an index signature is only where the schema invites members": {
    thing: {
      properties: {
        plain: { properties: { a: STR } },
        open: { properties: { a: STR }, additionalProperties: true },
        free: { type: "object" },
        none: { additionalProperties: false },
      },
    },
    accepts: ["{ open: { b: 1 }, free: { b: 1 }, none: {} }"],
    refuses: ['{ plain: { a: "", b: 1 } }', "{ free: [] }", "{ none: { b: 1 } }"],
  },
  "a capability's root has no index signature": {
    thing: {
      name: "com.example.thing",
      properties: { id: { ...STR, ucp_request: "omit" }, note: STR },
      additionalProperties: true,
    },
    type: "ThingCreateRequest",
    accepts: ['{ note: "" }'],
    refuses: ['{ note: "", ntoe: "" }', '{ note: "", id: "" }'],
    uses: "const open: Record<string, unknown> = value;",
  },
  "a timestamp is a string, and null only where it is allowed": {
    thing: { properties: { at: { ...STR, format: "date-time" }, maybe: { type: ["string", "null"] } } },
    accepts: ['{ at: "2026-01-01T00:00:00Z", maybe: null }'],
    refuses: ["{ at: null }", "{ at: new Date() }"],
  },
  "an open vocabulary offers its values and takes any string": {
    thing: {
      required: ["a", "b", "c"],
      properties: {
        a: { ...STR, examples: ["x"] },
        b: { ...STR, description: "Kind. Well-known values: `y` (one, two), z. More." },
        c: { anyOf: [{ const: "w" }, STR] },
      },
    },
    accepts: ['{ a: "other", b: String(1), c: "" }'],
    uses: `const offered: Extract<typeof value.a | typeof value.b | typeof value.c, "w" | "x" | "y" | "z">[] = ["w", "x", "y", "z"];`,
  },
  "tuples and lists of unions": {
    thing: {
      properties: {
        pairs: { items: { prefixItems: [STR, INT], items: false, minItems: 1 } },
        mixed: { items: { enum: ["a", -1, null] } },
      },
    },
    accepts: ['{ pairs: [["a"], ["a", 1]], mixed: ["a", -1, null] }'],
    refuses: ["{ pairs: [[]] }", '{ pairs: [["a", 1, 2]] }', '{ mixed: "a" }'],
  },
  "schemas may be named after globals, and fields anything": {
    thing: {
      properties: {
        "a b": { items: { $ref: "array.json" } },
        '"}\n': STR,
        "[name: string]": INT,
        new: STR,
        "": STR,
      },
    },
    files: Object.fromEntries(
      ["array", "record", "object", "string", "omit", "merge", "base", "extended", "with_extensions"].map(
        (name) => [`${name}.json`, { properties: { [name]: STR } }],
      ),
    ),
    accepts: ['{ "a b": [{ array: "" }], "[name: string]": 1, "": "" }'],
    refuses: ["{ other: 1 }"],
    uses: 'const both: T.Extended<T.Record, [T.Object]> = { record: "", object: "" };',
  },
  "prose stays inside its comment": {
    thing: {
      description: "*/ export const leak: 1; /*\r}\u2028{\n// @ts-nocheck",
      properties: { a: { ...STR, pattern: "a*/b", default: "*/", description: "/ **/ x {" } },
    },
    // A declaration that leaked from the comment would leave this error unraised.
    uses: '// @ts-expect-error\nimport { leak } from "./types.js";',
  },
};

describe("generated types", () => {
  let errors: string[] = [];

  beforeAll(async () => {
    const files: Record<string, string> = {};
    for (const [index, one] of Object.values(CASES).entries()) {
      const { thing, type = "Thing", accepts = [], refuses = [], uses = "" } = one;
      files[`${index}/types.d.ts`] = await typesOf(schemasFrom({ "thing.json": thing, ...one.files }));
      files[`${index}/use.ts`] = [
        `import type * as T from "./types.js"; declare const value: T.${type};`,
        ...accepts.map((literal) => `{ const _: T.${type} = ${literal}; }`),
        ...refuses.map((literal) => `// @ts-expect-error\n{ const _: T.${type} = ${literal}; }`),
        uses,
      ].join("\n");
    }
    errors = typeErrors(files);
    expect(errors.filter((error) => !/^\d+\//.test(error))).toEqual([]);
  });

  test.each(Object.keys(CASES).map((name, index) => [name, index] as const))("%s", (_, index) => {
    expect(errors.filter((error) => error.startsWith(`${index}/`))).toEqual([]);
  });
});
