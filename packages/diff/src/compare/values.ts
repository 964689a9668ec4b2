import { type Json, type JsonType, jsonEqual, type Lookup, type Schema, typesOf } from "@ucp/core";
import { listedValues } from "@ucp/core/internal/normalize/listed-values";
import { accepts } from "@ucp/core/sample";
import { jsonTypeOf } from "@ucp/protocol/json/value";
import { type Pair, quoted } from "./delta.js";
import { claim } from "./probe.js";
import { branchesOf, flatOf, plainParts, type Shape, shapeOf, siteOfKeyword } from "./shape.js";

const ALL_TYPES: readonly JsonType[] = ["object", "array", "string", "integer", "number", "boolean", "null"];

/** The types that a shape allows, with "integer" wherever "number" is. */
export function typesIn(shape: Shape, lookup: Lookup): JsonType[] {
  const flat = flatOf(shape, lookup);
  if (!flat) return [];
  const limits = [
    typesOf(flat),
    listedValues(flat)?.map(jsonTypeOf),
    ...shape.unions.map((union) =>
      branchesOf(union).flatMap((branch) => typesIn(shapeOf(branch, lookup), lookup)),
    ),
  ];
  return ALL_TYPES.filter((type) =>
    limits.every(
      (types) => !types || types.includes(type) || (type === "integer" && types.includes("number")),
    ),
  );
}

export function nameTypes(types: readonly JsonType[]): string {
  return types.filter((type) => type !== "integer" || !types.includes("number")).join(" or ");
}

/** Every value of a shape that allows only a few. */
export function valuesIn(shape: Shape, lookup: Lookup): Json[] | undefined {
  return candidatesIn(shape, lookup)?.filter((value) => accepts(shape.schema, value, lookup));
}

function candidatesIn(shape: Shape, lookup: Lookup): Json[] | undefined {
  const flat = flatOf(shape, lookup);
  const listed = flat ? listedValues(flat) : [];
  if (listed) return listed;
  if (flat && typesOf(flat)?.every((type) => type === "boolean" || type === "null"))
    return [true, false, null];
  for (const union of shape.unions) {
    const lists = branchesOf(union).map((branch) => candidatesIn(shapeOf(branch, lookup), lookup));
    if (lists.every((list) => list !== undefined)) return lists.flat(1);
  }
  return undefined;
}

/** Gives the types that both sides allow, which are all that the other keywords can matter for. */
export function compareTypes(pair: Pair, lookup: Lookup): JsonType[] {
  const [before, after] = [typesIn(pair.before, lookup), typesIn(pair.after, lookup)];
  const shared = before.filter((type) => after.includes(type));
  const beyond = (types: JsonType[]): Schema | undefined =>
    types.length > shared.length ? (shared.length > 0 ? { not: { type: shared } } : true) : undefined;
  const [lost, gained] = [beyond(before), beyond(after)];
  if (lost === undefined && gained === undefined) return shared;
  const site = siteOfKeyword(pair.after, "type") ?? siteOfKeyword(pair.before, "type");
  const say = (message: string): void => claim(pair, { message, site, lost, gained }, lookup);
  if (after.length === 0) say("No value is allowed here any more.");
  else if (before.length === 0) say("A value is now allowed here.");
  else if (before.length === ALL_TYPES.length) say(`The type is now limited to ${nameTypes(after)}.`);
  else if (after.length === ALL_TYPES.length) say(`The type is no longer limited to ${nameTypes(before)}.`);
  else {
    const message = `The type changed from ${nameTypes(before)} to ${nameTypes(after)}.`;
    const roles = [...(lost ? ["sender" as const] : []), ...(gained ? ["receiver" as const] : [])];
    pair.deltas.push({ code: "type-changed", message, site, lost, gained, roles });
  }
  return shared;
}

/** Compares the two sides value by value if either allows only a few. Tells whether that settled it. */
export function compareValues(pair: Pair, lookup: Lookup): boolean {
  const [before, after] = [valuesIn(pair.before, lookup), valuesIn(pair.after, lookup)];
  const isListed = (shape: Shape, values: Json[] | undefined): boolean =>
    !!values?.some((value) => typeof value !== "boolean" && value !== null) ||
    !!listedValues(flatOf(shape, lookup) || {});
  if (!(before && after) && !isListed(pair.before, before) && !isListed(pair.after, after)) return false;
  const site = [pair.after, pair.before]
    .map((shape) => siteOfKeyword(shape, "const") ?? siteOfKeyword(shape, "enum") ?? shape.unions[0]?.site)
    .find((found) => found !== undefined);
  const removed = before?.filter((value) => !accepts(pair.after.schema, value, lookup)) ?? [];
  const added = after?.filter((value) => !accepts(pair.before.schema, value, lookup)) ?? [];
  const [lost, gained] = [{ enum: removed }, { enum: added }];
  const [oldTypes, newTypes] = [typesIn(pair.before, lookup), typesIn(pair.after, lookup)];
  if (!oldTypes.some((type) => newTypes.includes(type))) return false;
  if (before?.length && after?.length && removed.length === before.length) {
    const message = `The value changed from ${quoted(before)} to ${quoted(after)}.`;
    pair.deltas.push({ code: "value-changed", message, site, lost, gained });
    return true;
  }
  if (removed.length > 0) {
    pair.deltas.push({
      code: "enum-value-removed",
      message: `No longer allowed: ${quoted(removed)}.`,
      site,
      lost,
    });
  }
  if (added.length > 0) {
    pair.deltas.push({
      code: "enum-value-added",
      message: `Now also allowed: ${quoted(added)}.`,
      site,
      gained,
    });
  }
  if (after && !before) {
    claim(
      pair,
      { message: `The value is now limited to ${quoted(after)}.`, site, lost: { not: { enum: after } } },
      lookup,
    );
  } else if (before && !after) {
    const message = `The value is no longer limited to ${quoted(before)}.`;
    claim(pair, { message, site, gained: { not: { enum: before } } }, lookup);
  }
  return true;
}

export function compareDefaults({ before, after, deltas }: Pair): void {
  const [old, fresh] = [before, after].map(
    (shape) => plainParts(shape).findLast((part) => part.default !== undefined)?.default,
  );
  if (jsonEqual(old, fresh)) return;
  const [from, to] = [old, fresh].map((value) => (value === undefined ? "none" : quoted([value])));
  const site = siteOfKeyword(after, "default") ?? siteOfKeyword(before, "default");
  deltas.push({ code: "default-changed", message: `The default changed from ${from} to ${to}.`, site });
}
