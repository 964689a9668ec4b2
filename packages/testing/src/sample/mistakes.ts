import { conjunctsOf } from "@ucp/core";
import { accepts, memberSchemas } from "@ucp/core/sample";
import { type Path, quote } from "@ucp/protocol/json/issue";
import { isObject, type Json, jsonEqual } from "@ucp/protocol/json/value";
import { toJsonPath } from "@ucp/protocol/json-path/format";
import type { Lookup, Schema, SchemaObject } from "@ucp/standalone/json-schema/schema";
import { applyOverride } from "./overrides.js";
import { partsOf } from "./parts.js";
import type { Random } from "./random.js";
import type { Subject } from "./subject.js";

export interface Mistake {
  /** The member that is wrong or missing, as a validator's issue has it. */
  readonly path: Path;
  /** The JSON Schema keyword that is broken. */
  readonly code: string;
  /** What was done, with the place as a JSONPath. */
  readonly message: string;
}

export interface InvalidSample {
  readonly payload: unknown;
  readonly mistake: Mistake;
}

type Slip = [code: string, value: Json | undefined];

/** The slips that people make with such a value: a number in quotes, an enum in capitals, a local date. */
function* slipsOf(value: Json, parts: readonly SchemaObject[]): Generator<Slip> {
  if (typeof value === "string") yield ["type", /^\d{1,15}$/.test(value) ? Number(value) : null];
  else if (Array.isArray(value)) yield ["type", value[0] ?? {}];
  else yield ["type", isObject(value) ? [value] : String(value)];
  if (typeof value === "number") yield ["type", value + 0.5];
  for (const part of parts) {
    if (typeof value === "string") {
      const recased = value === value.toUpperCase() ? value.toLowerCase() : value.toUpperCase();
      if (part.enum) yield ["enum", recased];
      if (part.const !== undefined) yield ["const", recased];
      if (part.format) yield ["format", part.format.startsWith("date") ? "31/12/2026" : `my ${value}`];
      if (part.pattern) yield* [recased, ` ${value}`].map((text): Slip => ["pattern", text]);
      if (part.minLength) yield ["minLength", ""];
      if (part.maxLength !== undefined && part.maxLength < 5000)
        yield ["maxLength", value.padEnd(part.maxLength + 1, "x")];
    }
    if (part.minimum !== undefined) yield ["minimum", part.minimum - 1];
    if (part.maximum !== undefined && part.maximum < 2 ** 50) yield ["maximum", part.maximum + 1];
    if (part.minItems) yield ["minItems", []];
  }
}

/** The schemas that apply to a value, those of the branches that it takes included. */
function partsFor(schemas: readonly Schema[], value: Json, lookup: Lookup): SchemaObject[] {
  const found = partsOf(schemas, lookup);
  const parts = new Set(found ? found.parts : []);
  for (const part of parts) {
    if (!part.oneOf && !part.anyOf && part.if === undefined) continue;
    const branch = (part.oneOf ?? part.anyOf)?.find((one) => accepts(one, value, lookup));
    const consequence = part.if === undefined || (accepts(part.if, value, lookup) ? part.then : part.else);
    for (const taken of [branch, consequence])
      for (const one of conjunctsOf(taken ?? true, lookup) || []) parts.add(one);
  }
  return [...parts];
}

function* slipsIn(
  schemas: readonly Schema[],
  value: Json,
  path: Path,
  lookup: Lookup,
): Generator<[Path, ...Slip]> {
  const parts = partsFor(schemas, value, lookup);
  for (const slip of slipsOf(value, parts)) yield [path, ...slip];
  if (Array.isArray(value)) {
    for (const [index, item] of value.entries()) {
      const inner = parts.map((part) => part.prefixItems?.[index] ?? part.items ?? true);
      yield* slipsIn(inner, item, [...path, index], lookup);
    }
  } else if (isObject(value)) {
    for (const [name, member] of Object.entries(value)) {
      if (parts.some((part) => part.required?.includes(name))) yield [[...path, name], "required", undefined];
      const inner = parts.flatMap((part) => memberSchemas(part, name));
      yield* slipsIn(inner, member, [...path, name], lookup);
    }
  }
}

/** Makes one mistake in a valid payload. A slip that the schema allows, or that breaks two things, is passed over. */
export function withMistake(subject: Subject, valid: Json, random: Random): InvalidSample | undefined {
  const slips = random.shuffled([...slipsIn([subject.schema], valid, [], subject.model.lookup)]);
  // Kinds are drawn evenly, or nearly all would be of the wrong type.
  const codes = random.shuffled([...new Set(slips.map(([, code]) => code))]);
  // A reader picks the schema by the root and its `ucp`, so a mistake there is the last resort.
  const rank = ([path, code]: (typeof slips)[number]): number =>
    codes.indexOf(code) + (path.length === 0 || path[0] === "ucp" ? codes.length : 0);
  for (const [path, code, value] of slips.sort((left, right) => rank(left) - rank(right))) {
    const payload = path.length === 0 ? value : structuredClone(valid);
    applyOverride(payload ?? null, { path, value });
    const result = subject.validator.validate(payload);
    const [issue, ...others] = result.ok ? [] : result.issues;
    if (issue?.code !== code || others.length > 0 || !jsonEqual(issue.path, path)) continue;
    const state = value === undefined ? "missing" : code === "minItems" ? "empty" : quote(value);
    const message = `${toJsonPath(path)} is ${state}`;
    return { payload, mistake: { path, code, message } };
  }
  return undefined;
}
