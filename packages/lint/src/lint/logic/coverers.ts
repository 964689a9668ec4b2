import { flatten, type Lookup, type Schema, type SchemaObject, typesOf } from "@ucp/core";
import { listedValues } from "@ucp/core/internal/normalize/listed-values";
import { rivalsAmong } from "@ucp/core/internal/normalize/rivals";

/** For each branch of a union, the positions of the others that could accept all that it does, in order. */
export function coverersAmong(
  branches: readonly Schema[],
  common: SchemaObject,
  lookup: Lookup,
): (index: number) => number[] {
  const written = branches.map((branch) => flatten({ allOf: [common, branch] }, lookup) || {});
  const untyped = new Set(
    written.flatMap((flat, index) => (typesOf(flat) || listedValues(flat) ? [] : [index])),
  );
  // A branch without a type accepts objects too, and those must be covered.
  const flats = written.map(
    (flat, index): SchemaObject => (untyped.has(index) ? { ...flat, type: "object" } : flat),
  );
  const rivalsAt = rivalsAmong(flats, lookup);
  const counts = new Map<string, number>();
  for (const name of flats.flatMap(({ required = [] }) => required))
    counts.set(name, (counts.get(name) ?? 0) + 1);
  // A branch covers only those that require all that it does, and so its rarest name.
  const byRarest = new Map<string | undefined, number[]>();
  for (const [index, { required = [] }] of flats.entries()) {
    const [rarest] = required.toSorted((left, right) => (counts.get(left) ?? 0) - (counts.get(right) ?? 0));
    if (!byRarest.get(rarest)?.push(index)) byRarest.set(rarest, [index]);
  }
  return (index) => {
    const flat = flats[index] ?? {};
    const isPlain = typesOf(flat)?.includes("object") && !listedValues(flat) && !flat.oneOf && !flat.anyOf;
    const lists = [undefined, ...(flat.required ?? [])].map((name) => byRarest.get(name) ?? []);
    const isSelective = lists.reduce((sum, { length }) => sum + length, 0) * 2 < flats.length;
    const found = !isPlain ? [...rivalsAt(index), ...untyped] : isSelective ? lists.flat() : rivalsAt(index);
    return [...new Set(found)].filter((other) => other !== index).sort((left, right) => left - right);
  };
}
