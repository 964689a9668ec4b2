import type { Lookup, Schema, SchemaObject } from "@ucp/standalone/json-schema/schema";
import fc from "fast-check";

/** Few names and values, so that random schemas and random values often meet. */
export function arbitraries({ names, unevaluated }: { names: string[]; unevaluated: boolean }) {
  const name = fc.constantFrom(...names);
  const scalar = fc.constantFrom(null, true, false, 0, 1, 2, -1, 1.5, "", "a", "b", "ab", "😀", "urn:a");
  const byName = <T>(item: fc.Arbitrary<T>) =>
    fc.array(fc.tuple(name, item), { maxLength: 3 }).map((entries) => Object.fromEntries(entries));
  const nestedValue = (depth: number): fc.Arbitrary<unknown> =>
    depth === 0
      ? scalar
      : fc.oneof(scalar, fc.array(nestedValue(depth - 1), { maxLength: 3 }), byName(nestedValue(depth - 1)));
  const type = fc.constantFrom("null", "boolean", "integer", "number", "string", "array", "object");
  const small = fc.nat(2);
  const keyword = (keywords: string, value: fc.Arbitrary<unknown>) =>
    fc.tuple(fc.constantFrom(...keywords.split(" ")), value).map(([key, held]) => ({ [key]: held }));
  const assertion = fc.oneof(
    keyword("type", fc.oneof(type, fc.uniqueArray(type, { minLength: 1, maxLength: 3 }))),
    keyword("const", nestedValue(1)),
    keyword("enum", fc.array(nestedValue(1), { minLength: 1, maxLength: 3 })),
    keyword("minimum maximum exclusiveMinimum exclusiveMaximum", small),
    keyword("minLength maxLength minItems maxItems minProperties maxProperties", small),
    keyword("required", fc.uniqueArray(name, { maxLength: 2 })),
    keyword("dependentRequired", byName(fc.uniqueArray(name, { maxLength: 2 }))),
    fc.constantFrom(
      { multipleOf: 2 },
      { multipleOf: 0.5 },
      { pattern: "^a" },
      { format: "uri" },
      { uniqueItems: true },
    ),
  );
  /** `here` may be referred to for the same value, and any definition for a part of it, so none loops. */
  const schemaOf = (depth: number, here: string[]): fc.Arbitrary<Schema> => {
    const keywords: fc.Arbitrary<SchemaObject>[] = [assertion, assertion];
    if (here.length > 0) keywords.push(keyword("$ref", fc.constantFrom(...here)));
    if (depth > 0) {
      const same = schemaOf(depth - 1, here);
      const part = schemaOf(depth - 1, ["base", "root"]);
      const tagged = (tag: string) =>
        fc.tuple(same, fc.boolean()).map(([rest, isRequired]) => ({
          properties: { a: { const: tag } },
          required: isRequired ? ["a"] : [],
          allOf: [rest],
        }));
      keywords.push(
        keyword("allOf anyOf oneOf", fc.array(same, { minLength: 1, maxLength: 3 })),
        keyword("anyOf oneOf", fc.tuple(tagged("a"), tagged("b"))),
        keyword("not", same),
        fc.record({ if: same, then: same, else: same }, { requiredKeys: ["if"] }),
        keyword("dependentSchemas", byName(same)),
        keyword("properties", byName(part)),
        keyword("properties", byName(part)),
        keyword("patternProperties", fc.record({ "^[ab]": part })),
        keyword("additionalProperties propertyNames items", part),
        keyword("prefixItems", fc.array(part, { minLength: 1, maxLength: 2 })),
        fc.record({ contains: part, minContains: small, maxContains: small }, { requiredKeys: ["contains"] }),
      );
      const closing = keyword("unevaluatedProperties unevaluatedItems", fc.oneof(fc.constant(false), part));
      if (unevaluated) keywords.push(closing, closing, closing);
    }
    const merged = fc.array(fc.oneof(...keywords), { minLength: 1, maxLength: 3 });
    return fc.oneof(
      { arbitrary: merged.map((parts) => Object.assign({}, ...parts)), weight: 12 },
      fc.boolean(),
    );
  };
  const definitions = fc.record({ base: schemaOf(2, []), root: schemaOf(3, ["base"]) });
  return {
    definitions,
    values: fc.array(nestedValue(3), { minLength: 25, maxLength: 25 }),
  };
}

export function lookupIn(definitions: Record<string, Schema>): Lookup {
  return (ref) => definitions[ref];
}
