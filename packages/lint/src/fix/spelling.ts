import { isObject, type Json, KEYWORD_KINDS, nearestName, type SchemaObject, typesOf } from "@ucp/core";
import { fitsKeyword } from "@ucp/core/internal/project/keywords";
import { appliesTo, KEYWORD_TYPES } from "../lint/logic/keyword-types.js";
import { ANNOTATIONS, DOCUMENT_MEMBERS, KEYWORDS } from "../lint/vocabulary.js";

const bare = (word: string): string => word.toLowerCase().replace(/[$_\s-]/g, "");
const letters = (word: string): string => [...word].sort().join("");

/** The one word that a slip can stand for. Stricter than a suggestion, because nobody reviews the choice. */
export function wordMeant(word: string, words: readonly string[]): string | undefined {
  const slip = bare(word);
  const within = (distance: number): string[] =>
    words.filter((one) => nearestName(slip, [bare(one)], distance) !== undefined);
  const distances = slip.length < 10 ? [0, 1] : [0, 1, 2];
  const [meant, rival] = distances.map(within).find(({ length }) => length > 0) ?? [];
  if (meant === undefined || rival !== undefined || meant === word) return undefined;
  // One letter turns a short word into another word: "note" is no slip for "not".
  return Math.max(slip.length, bare(meant).length) > 4 || letters(slip) === letters(bare(meant))
    ? meant
    : undefined;
}

/** The keyword that a member misspells, if its value and its place leave no other reading. */
export function keywordMeant(key: string, schema: SchemaObject, isRoot: boolean): string | undefined {
  const meant = wordMeant(key, isRoot ? [...KEYWORDS, ...DOCUMENT_MEMBERS] : KEYWORDS);
  const value = schema[key] as Json;
  if (meant === undefined || Object.hasOwn(schema, meant)) return undefined;
  if (ANNOTATIONS.includes(meant)) return meant;
  const kind = KEYWORD_KINDS.get(meant);
  // A root may hold metadata of any name, and a new `$id` or `$schema` changes how the whole file is read.
  if (kind === undefined || (kind === "structure" && meant !== "$defs")) return undefined;
  if (!fitsKeyword(meant, value) || !appliesTo(meant, typesOf(schema))) return undefined;
  // These two change what is valid and take nearly any value, so the value cannot vouch for them.
  if (meant === "const" && key.length < meant.length) return undefined;
  if (meant === "$ref" && !/#|\.(json|ya?ml)$/.test(String(value))) return undefined;
  if (!isObject(value)) return meant === "$defs" ? undefined : meant;
  // An object may be a field that belongs under "properties".
  if (kind === "schemaMap" || meant === "dependentRequired") return meant;
  if (meant === "$defs") return fitsKeyword("properties", value) ? meant : undefined;
  return kind === "schema" && KEYWORD_TYPES.has(meant) && typesOf(schema) ? meant : undefined;
}
