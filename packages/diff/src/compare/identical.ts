import {
  constrains,
  getMember,
  jsonEqual,
  KEYWORD_KINDS,
  type Lookup,
  type Schema,
  type SchemaObject,
} from "@ucp/core";

const NOTED = new Set(["default", "deprecated", "x-ucp-schema-transition"]);

const matters = (keyword: string): boolean => constrains(keyword) || NOTED.has(keyword);

/** Tells whether two schemas are written alike, prose and the names of references aside. */
export function identicalIn(lookup: Lookup): (before: Schema, after: Schema) => boolean {
  const known = new Map<string, boolean>();
  const assumed: string[] = [];

  const sameTarget = (before: string, after: string): boolean => {
    const key = `${before}\n${after}`;
    const answer = known.get(key);
    if (answer !== undefined) return answer;
    // A recursive schema meets this pair again. What rested on the assumption falls with it.
    const mark = assumed.push(key);
    known.set(key, true);
    if (same(lookup(before), lookup(after))) return true;
    for (const doubtful of assumed.splice(mark)) known.delete(doubtful);
    assumed.pop();
    known.set(key, false);
    return false;
  };

  const sameKeyword = (keyword: string, before: SchemaObject, after: SchemaObject): boolean => {
    const [left, right] = [before[keyword], after[keyword]];
    if (right === undefined) return false;
    if (keyword === "$ref") return sameTarget(left as string, right as string);
    const kind = KEYWORD_KINDS.get(keyword);
    if (kind === "schema") return same(left as Schema, right as Schema);
    if (kind !== "schemaList" && kind !== "schemaMap") return jsonEqual(left, right);
    const members = Object.entries(left as Record<string, Schema>);
    return (
      members.length === Object.keys(right as object).length &&
      members.every(([name, member]) => {
        const other = getMember(right as Record<string, Schema>, name);
        return other !== undefined && same(member, other);
      })
    );
  };

  const same = (before: Schema, after: Schema): boolean => {
    if (typeof before === "boolean" || typeof after === "boolean") return before === after;
    const keywords = Object.keys(before).filter(matters);
    return (
      keywords.length === Object.keys(after).filter(matters).length &&
      keywords.every((keyword) => sameKeyword(keyword, before, after))
    );
  };

  return (before, after) => {
    const answer = same(before, after);
    assumed.length = 0;
    return answer;
  };
}
