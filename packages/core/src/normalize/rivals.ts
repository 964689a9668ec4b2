import { getMember } from "@ucp/protocol/json/value";
import { type Lookup, type SchemaObject, typesOf } from "@ucp/standalone/json-schema/schema";
import { type Tag, tagsOf } from "./discriminator.js";

/**
 * For each flattened branch of a union, the positions of the others that may share a value with it, in order.
 * Listed values and a required tag rule out the rest, so that a large union is not compared pair by pair.
 */
export function rivalsAmong(branches: readonly SchemaObject[], lookup: Lookup): (index: number) => number[] {
  const tags = branches.map((branch) => requiredTags(branch, lookup));
  const field = mostTelling(tags);
  const marks = branches.map((branch, index) => {
    const own = field === undefined ? undefined : tags[index]?.get(field);
    return (
      own?.map((tag) => `tag ${JSON.stringify(tag)}`) ??
      tagsOf(branch, lookup).map((tag) => JSON.stringify(tag))
    );
  });
  const unmarked: number[] = [];
  const holders = new Map<string, number[]>();
  for (const [index, own] of marks.entries()) {
    if (own.length === 0) unmarked.push(index);
    for (const mark of own) if (!holders.get(mark)?.push(index)) holders.set(mark, [index]);
  }
  return (index) => {
    const own = marks[index] ?? [];
    const rivals =
      own.length === 0
        ? branches.keys()
        : new Set([...unmarked, ...own.flatMap((mark) => holders.get(mark) ?? [])]);
    return [...rivals].filter((other) => other !== index).sort((left, right) => left - right);
  };
}

function requiredTags(branch: SchemaObject, lookup: Lookup): Map<string, Tag[]> {
  const required = typesOf(branch)?.every((type) => type === "object") ? (branch.required ?? []) : [];
  const tags = required.map(
    (name) => [name, tagsOf(getMember(branch.properties, name) ?? true, lookup)] as const,
  );
  return new Map(tags.filter(([, values]) => values.length > 0));
}

/** The field that takes the most different values. */
function mostTelling(branches: readonly ReadonlyMap<string, Tag[]>[]): string | undefined {
  const seen = new Map<string, Set<string>>();
  for (const tags of branches) {
    for (const [name, values] of tags)
      seen.set(name, (seen.get(name) ?? new Set<string>()).add(JSON.stringify(values)));
  }
  return [...seen].sort(([, left], [, right]) => right.size - left.size)[0]?.[0];
}
