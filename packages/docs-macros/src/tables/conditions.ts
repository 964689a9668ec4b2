import { constrains, flatten, partsOf, type Schema, type SchemaObject, typesOf } from "@ucp/core";
import { listedValues } from "@ucp/core/internal/normalize/listed-values";
import type { Scope } from "../catalog.js";
import { code, literal, series } from "../markdown.js";
import { shapeOf } from "./structure.js";

const MAX_DEPTH = 4;
const WORDED = new Set("type const enum required properties not anyOf oneOf allOf contains".split(" "));

/** What a schema tests, in words: "`kind` is `box` and `size` is present". */
export function conditionOf(schema: Schema, scope: Scope, path = "", depth = 0): string {
  return clausesOf(schema, scope, path, depth).join(" and ") || `${subjectOf(path)} has any value`;
}

/** The opposite of `conditionOf`. */
export function negationOf(schema: Schema, scope: Scope, path = "", depth = 0): string {
  const flat = shapeOf(schema, scope);
  const keywords = Object.keys(flat).filter(constrains).join();
  const subject = subjectOf(path);
  const values = valuesOf(flat);
  if (values && /^(const|enum)$/.test(keywords)) return `${subject} is not ${series(values, "or")}`;
  if (keywords === "required" && flat.required?.length === 1) {
    return `${subjectOf(memberPath(path, flat.required[0] ?? ""))} is absent`;
  }
  if (keywords === "anyOf" && depth < MAX_DEPTH) {
    return series(flat.anyOf?.map((branch) => negationOf(branch, scope, path, depth + 1)) ?? [], "and");
  }
  return `it is not so that ${conditionOf(schema, scope, path, depth)}`;
}

function clausesOf(schema: Schema, scope: Scope, path: string, depth: number): string[] {
  const flat = flatten(schema, scope.lookup);
  if (!flat) return [`${subjectOf(path)} is absent`];
  if (depth > MAX_DEPTH) return [`${subjectOf(path)} matches ${code(JSON.stringify(schema))}`];
  return partsOf(flat).flatMap((part) => clausesOfPart(part, scope, path, depth + 1));
}

function clausesOfPart(part: SchemaObject, scope: Scope, path: string, depth: number): string[] {
  const subject = subjectOf(path);
  const values = valuesOf(part);
  const clauses = values ? [`${subject} is ${series(values, "or")}`] : [];
  const tested = new Set<string>();
  for (const [name, field] of Object.entries(part.properties ?? {})) {
    const own = clausesOf(field, scope, memberPath(path, name), depth);
    if (own.length > 0) tested.add(name);
    // Without `required`, a test of a field also holds when the field is missing.
    const suffix = field === false || part.required?.includes(name) ? "" : " (if present)";
    clauses.push(...own.map((clause) => clause + suffix));
  }
  for (const name of part.required ?? []) {
    if (!tested.has(name)) clauses.push(`${subjectOf(memberPath(path, name))} is present`);
  }
  if (part.not !== undefined) clauses.push(negationOf(part.not, scope, path, depth));
  for (const branches of [part.anyOf, part.oneOf]) {
    const options = branches?.map((branch) => conditionOf(branch, scope, path, depth));
    if (options) clauses.push(`(${options.join(", or ")})`);
  }
  if (part.contains !== undefined) {
    clauses.push(`${subject} has an item where ${conditionOf(part.contains, scope, "", depth)}`);
  }
  const types = typesOf(part);
  if (types && clauses.length === 0) clauses.push(`${subject} is of type ${series(types, "or")}`);
  const others = Object.entries(part).filter(([keyword]) => constrains(keyword) && !WORDED.has(keyword));
  if (others.length > 0)
    clauses.push(`${subject} matches ${code(JSON.stringify(Object.fromEntries(others)))}`);
  return clauses;
}

export function valuesOf(flat: SchemaObject): string[] | undefined {
  return listedValues(flat)?.map(literal);
}

function subjectOf(path: string): string {
  return path === "" ? "the value" : code(path);
}

function memberPath(path: string, name: string): string {
  return path === "" ? name : `${path}.${name}`;
}
