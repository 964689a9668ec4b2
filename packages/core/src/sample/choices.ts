import type { Lookup, Schema, SchemaObject } from "@ucp/standalone/json-schema/schema";
import { type NameFinder, waysToFail, withoutMember } from "./negation.js";

/** A rule that can be met in several ways, which the search tries in turn once a value has broken it. */
export interface Choice {
  readonly rule: SchemaObject;
  ways(lookup: Lookup, findName: NameFinder): Iterable<Schema>;
}

const known = new WeakMap<SchemaObject, Choice[]>();

export function choicesOf(part: SchemaObject): Choice[] {
  const choices = known.get(part) ?? [...listChoices(part)];
  known.set(part, choices);
  return choices;
}

function* listChoices(part: SchemaObject): Generator<Choice> {
  const { anyOf, oneOf, not, if: condition, then = true, else: otherwise = true } = part;
  if (anyOf) yield { rule: { anyOf }, ways: () => anyOf };
  if (oneOf) {
    const alone = (branch: Schema, index: number): Schema => ({
      allOf: [branch, ...oneOf.toSpliced(index, 1).map((other) => ({ not: other }))],
    });
    yield { rule: { oneOf }, ways: () => oneOf.map(alone) };
  }
  if (condition !== undefined) {
    yield {
      rule: { if: condition, then, else: otherwise },
      ways: () => [{ allOf: [condition, then] }, { allOf: [{ not: condition }, otherwise] }],
    };
  }
  for (const [name, required] of Object.entries(part.dependentRequired ?? {})) {
    yield {
      rule: { dependentRequired: { [name]: required } },
      ways: () => [{ required }, withoutMember(name)],
    };
  }
  for (const [name, schema] of Object.entries(part.dependentSchemas ?? {})) {
    yield { rule: { dependentSchemas: { [name]: schema } }, ways: () => [schema, withoutMember(name)] };
  }
  if (not !== undefined)
    yield { rule: { not }, ways: (lookup, findName) => waysToFail(not, lookup, findName) };
}
