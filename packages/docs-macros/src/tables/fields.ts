import { discriminatorOf, flatten, getMember, partsOf, type Schema, type SchemaObject } from "@ucp/core";
import type { Scope } from "../catalog.js";
import { code, literal, series } from "../markdown.js";
import { conditionOf, negationOf } from "./conditions.js";
import { fieldNamesOf, shapeOf, unionsOf } from "./structure.js";

export type Presence = "required" | "conditional" | "optional" | "planned" | "forbidden";

export interface Field {
  readonly name: string;
  /** What holds always. Absent if only a condition declares the field. */
  readonly schema?: Schema;
  readonly presence: Presence;
  /** The conditions under which a conditional field is required. */
  readonly requiredWhen: readonly string[];
  /** What holds only under a condition. */
  readonly cases: readonly { when: string; schema: Schema }[];
}

/** A schema that applies under a condition. */
export interface Rule {
  readonly when: string;
  readonly schema: Schema;
}

const MAX_NESTING = 3;

/** The fields of a flattened schema, with those that a condition adds. */
export function fieldsOf(flat: SchemaObject, scope: Scope): Field[] {
  const rules = rulesOf(flat, scope).map(({ when, schema }) => ({
    when,
    shape: shapeOf(schema, scope),
  }));
  const names = new Set([flat, ...rules.map(({ shape }) => shape)].flatMap(fieldNamesOf));
  return [...names].map((name) => {
    const schema = getMember(flat.properties, name);
    const requiredWhen = rules.filter(({ shape }) => shape.required?.includes(name)).map(({ when }) => when);
    const cases = rules.flatMap(({ when, shape }) => {
      const narrowed = getMember(shape.properties, name);
      // A branch restates the tag that chose it.
      const isTag = when.startsWith(`${code(name)} is `) && flat.properties && schema !== undefined;
      const restates = isTag && shapeOf(narrowed ?? true, scope).const !== undefined;
      return narrowed === undefined || restates ? [] : [{ when, schema: narrowed }];
    });
    const own = flatten(schema ?? true, scope.lookup);
    let presence: Presence = requiredWhen.length > 0 ? "conditional" : "optional";
    if (flat.required?.includes(name)) presence = "required";
    else if (!own) presence = "forbidden";
    else if (own["x-ucp-schema-transition"]?.from === "omit") presence = "planned";
    return { name, ...(schema !== undefined && { schema }), presence, requiredWhen, cases };
  });
}

/** Every `if`, dependency and union of a flattened schema, as a condition and what follows from it. */
export function rulesOf(flat: SchemaObject, scope: Scope, nesting = 0): Rule[] {
  const rules: Rule[] = [];
  const { allOf, anyOf, oneOf, dependentRequired, dependentSchemas } = flat;
  if ((flat.if ?? allOf ?? anyOf ?? oneOf ?? dependentRequired ?? dependentSchemas) === undefined)
    return rules;
  for (const part of partsOf(flat)) {
    if (part.if !== undefined && part.then !== undefined) {
      rules.push({ when: conditionOf(part.if, scope), schema: part.then });
    }
    if (part.if !== undefined && part.else !== undefined) {
      rules.push({ when: negationOf(part.if, scope), schema: part.else });
    }
    for (const [name, required] of Object.entries(part.dependentRequired ?? {})) {
      rules.push({ when: `${code(name)} is present`, schema: { required } });
    }
    for (const [name, schema] of Object.entries(part.dependentSchemas ?? {})) {
      rules.push({ when: `${code(name)} is present`, schema });
    }
  }
  for (const { branches } of fieldNamesOf(flat).length > 0 ? unionsOf(flat) : []) {
    const labels = branchLabels(branches, scope);
    rules.push(...branches.map((schema, index) => ({ when: labels[index] ?? "", schema })));
  }
  if (nesting >= MAX_NESTING) return rules;
  return rules.flatMap((rule) => [
    rule,
    ...rulesOf(shapeOf(rule.schema, scope), scope, nesting + 1).map(({ when, schema }) => ({
      when: `${rule.when} and ${when}`,
      schema,
    })),
  ]);
}

/** What tells each branch of a union from the others: its tag, or else its number. */
export function branchLabels(branches: readonly Schema[], scope: Scope): string[] {
  const tagged = discriminatorOf(branches, scope.lookup);
  if (!tagged) return branches.map((_, index) => `form ${index + 1} is used`);
  return tagged.tags.map((tags) => `${code(tagged.field)} is ${series(tags.map(literal), "or")}`);
}
