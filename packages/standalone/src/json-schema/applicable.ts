import { getMember } from "@ucp/protocol/json/value";
import type { Lookup, Schema, SchemaObject } from "./schema.js";

/** The subschemas of `oneOf`, `anyOf`, `if` and `dependentSchemas` that count. */
export type BranchChooser = (schema: SchemaObject) => readonly (Schema | undefined)[];

export const everyBranch: BranchChooser = (schema) => [
  ...(schema.oneOf ?? []),
  ...(schema.anyOf ?? []),
  schema.then,
  schema.else,
  ...Object.values(schema.dependentSchemas ?? {}),
];

/** Every schema that describes the same value as these do. */
export function applicable(
  schemas: readonly Schema[],
  lookup: Lookup,
  choose: BranchChooser,
): SchemaObject[] {
  const found = new Set<Schema | undefined>(schemas);
  for (const schema of found) {
    if (typeof schema !== "object") continue;
    if (schema.$ref !== undefined) found.add(lookup(schema.$ref));
    for (const part of schema.allOf ?? []) found.add(part);
    for (const branch of choose(schema)) found.add(branch);
  }
  return [...found].filter((schema) => typeof schema === "object");
}

/** What these schemas say about one member by its name or by a pattern. */
export function declarationsOf(
  parts: readonly SchemaObject[],
  name: string,
  regExp = (source: string): Pick<RegExp, "test"> => new RegExp(source, "u"),
): Schema[] {
  const found: Schema[] = [];
  for (const { properties, patternProperties } of parts) {
    const declared = getMember(properties, name);
    if (declared !== undefined) found.push(declared);
    for (const [pattern, schema] of Object.entries(patternProperties ?? {})) {
      if (regExp(pattern).test(name)) found.push(schema);
    }
  }
  return found;
}

/** The schemas for members that nothing declares. `true` is not one: it is what strict mode overrides. */
export function catchAllsOf(parts: readonly SchemaObject[]): Schema[] {
  return parts
    .flatMap((part) => [part.additionalProperties, part.unevaluatedProperties])
    .filter((schema) => typeof schema === "object");
}

/** Whether strict mode closes this object: it has fields, and is not a dictionary whose keys are data. */
export function isClosable(parts: readonly SchemaObject[]): boolean {
  return (
    parts.some((part) => part.properties !== undefined) &&
    parts.every((part) => part.propertyNames === undefined) &&
    catchAllsOf(parts).length === 0
  );
}

export function fieldNamesOf(parts: readonly SchemaObject[]): string[] {
  return [
    ...new Set(parts.flatMap((part) => [...Object.keys(part.properties ?? {}), ...(part.required ?? [])])),
  ];
}

export function isOmitted(parts: readonly SchemaObject[], name: string): boolean {
  return parts.some((part) => part["x-ucp-omitted"]?.includes(name));
}

/** The conditional subschemas that apply to an object or array. `holds` tests that value against a schema. */
export function branchesTaken(
  schema: SchemaObject,
  value: object,
  holds: (schema: Schema) => boolean,
): (Schema | undefined)[] {
  const taken: (Schema | undefined)[] = [];
  for (const union of [schema.oneOf, schema.anyOf]) {
    const matching = union?.filter(holds) ?? [];
    // A value that fits no branch already has its issue, so any branch's field passes here.
    taken.push(...(matching.length > 0 ? matching : (union ?? [])));
  }
  if (schema.if !== undefined) taken.push(holds(schema.if) ? schema.then : schema.else);
  for (const [name, dependent] of Object.entries(schema.dependentSchemas ?? {})) {
    if (!Array.isArray(value) && Object.hasOwn(value, name)) taken.push(dependent);
  }
  return taken;
}

export function omittedFieldIssue(path: (string | number)[]): {
  path: (string | number)[];
  code: string;
  message: string;
} {
  const message = `${JSON.stringify(path.at(-1))} is not allowed: this operation omits it.`;
  return { path, code: "readonly_field_not_allowed", message };
}
