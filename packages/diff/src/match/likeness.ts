import { forEachSubschema, isObject, isSchemaObject } from "@ucp/core";
import { groupBy } from "./entry.js";

const FEWEST_SHARED = 3;
const LEAST_LIKENESS = 0.6;

/** The names of the fields that are written in a schema, at any depth. */
export function fieldNamesIn(schema: unknown, names: Set<string> = new Set()): Set<string> {
  if (!isSchemaObject(schema)) return names;
  if (isObject(schema.properties)) for (const name of Object.keys(schema.properties)) names.add(name);
  forEachSubschema(schema, (inner) => fieldNamesIn(inner, names));
  return names;
}

/** Pairs what was both moved and edited, by the fields that it kept. Each must be the other's one best match. */
export function matchByFields<T>(
  before: readonly T[],
  after: readonly T[],
  fieldsOf: (item: T) => ReadonlySet<string>,
): Map<T, T> {
  const news = after.map((item) => ({ item, fields: fieldsOf(item) }));
  const holders = groupBy(
    news.flatMap((holder) => [...holder.fields].map((name) => ({ name, holder }))),
    ({ name }) => name,
  );
  const candidates = before.flatMap((old) => {
    const fields = fieldsOf(old);
    const shared = new Map<(typeof news)[number], number>();
    for (const name of fields)
      for (const { holder } of holders.get(name) ?? []) shared.set(holder, (shared.get(holder) ?? 0) + 1);
    return [...shared].flatMap(([fresh, count]) => {
      const likeness = count / (fields.size + fresh.fields.size - count);
      return count >= FEWEST_SHARED && likeness >= LEAST_LIKENESS
        ? [{ old, fresh: fresh.item, likeness }]
        : [];
    });
  });
  const best = new Map<T, { likeness: number; isTied: boolean }>();
  for (const { old, fresh, likeness } of candidates) {
    for (const item of [old, fresh]) {
      const held = best.get(item)?.likeness ?? 0;
      if (likeness >= held) best.set(item, { likeness, isTied: likeness === held });
    }
  }
  const winners = candidates.filter(({ old, fresh, likeness }) =>
    [best.get(old), best.get(fresh)].every((one) => one?.likeness === likeness && !one.isTied),
  );
  return new Map(winners.map(({ old, fresh }) => [old, fresh]));
}
