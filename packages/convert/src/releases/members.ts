import { type Json, type JsonObject, setMember } from "@ucp/protocol/json/value";

/** A copy with other members where one was, which keeps a converted file easy to compare with its source. */
export function replaced(object: JsonObject, name: string, members: JsonObject): JsonObject {
  const copy: JsonObject = {};
  for (const key of Object.keys(object)) {
    if (key === name) Object.assign(copy, members);
    else if (!Object.hasOwn(members, key)) setMember(copy, key, object[key] as Json);
  }
  return copy;
}

export function without(object: JsonObject, name: string): JsonObject {
  return replaced(object, name, {});
}

export function namesIn(object: JsonObject): string[] {
  return Object.keys(object).filter((name) => object[name] !== undefined);
}

/** Every path that is one of `starts` followed by one of `ends`. */
export function under(starts: readonly string[], ...ends: string[]): string[] {
  return starts.flatMap((start) => ends.map((end) => start + end));
}
