import { nearestName } from "@ucp/core";
import { fail, fencesOf } from "../page.js";

export type Value = string | boolean | null;

export interface Call {
  readonly name: string;
  readonly positional: readonly Value[];
  readonly keywords: ReadonlyMap<string, Value>;
}

/** A stretch of a page that is replaced. */
export type Tag = { readonly start: number; readonly end: number } & (
  | { readonly kind: "raw"; readonly content: string }
  | { readonly kind: "variable"; readonly name: string }
  | { readonly kind: "call"; readonly source: string }
);

export const VERSION_VARIABLE = "ucp_version";

const OPENER = /\{%-?\s*raw\s*-?%\}([\s\S]*?)\{%-?\s*endraw\s*-?%\}|\{\{-?\s*([A-Za-z_]\w*)\s*(-?\}\}|\(|)/g;
const STRING = /'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*"/.source;
const ARGUMENT = new RegExp(`\\s*(?:(\\w+)\\s*=\\s*)?(${STRING}|\\w+)\\s*(?:,|(?=\\)))`, "y");
const CONSTANTS = new Map<string, Value>([
  ["true", true],
  ["false", false],
  ["none", null],
]);

/**
 * Finds macro calls outside code, and the version variable everywhere. Other braces are not ours and stay.
 * There is no expression language: nothing that a page holds is ever evaluated.
 */
export function tagsOf(text: string, isMacro: (name: string) => boolean): Tag[] {
  const fences = fencesOf(text);
  const isCode = (offset: number): boolean =>
    fences.some(({ start, end }) => start <= offset && offset < end) || isInCodeSpan(text, offset);
  const tags: Tag[] = [];
  for (const { 0: whole, 1: raw, 2: name = "", 3: next = "", index: start } of text.matchAll(OPENER)) {
    if (start < (tags.at(-1)?.end ?? 0)) continue;
    const end = start + whole.length;
    if (raw !== undefined) tags.push({ kind: "raw", start, end, content: raw });
    else if (next.endsWith("}") && nearestName(name, [VERSION_VARIABLE])) {
      tags.push({ kind: "variable", start, end, name });
    } else if ((next === "(" || isMacro(name) || name === VERSION_VARIABLE) && !isCode(start)) {
      const close = text.indexOf("}}", start);
      const callEnd = close < 0 ? end : close + 2;
      tags.push({ kind: "call", start, end: callEnd, source: text.slice(start, callEnd) });
    }
  }
  return tags;
}

function isInCodeSpan(text: string, offset: number): boolean {
  const start = text.lastIndexOf("\n", offset) + 1;
  const end = text.indexOf("\n", offset);
  const spans = text.slice(start, end < 0 ? undefined : end).matchAll(/(`+).+?\1/g);
  return [...spans].some(
    (span) => start + span.index < offset && offset < start + span.index + span[0].length,
  );
}

/** Reads `{{ name('text', flag=False) }}`. */
export function parseCall(source: string): Call {
  const [opening = "", name = ""] = /^\{\{-?\s*(\w+)\s*\(/.exec(source) ?? [];
  const positional: Value[] = [];
  const keywords = new Map<string, Value>();
  let offset = opening.length;
  while (opening === "" || !/^\s*\)\s*-?\}\}$/.test(source.slice(offset))) {
    ARGUMENT.lastIndex = offset;
    const [whole, keyword, written = ""] = (opening !== "" && ARGUMENT.exec(source)) || [];
    const isString = /^['"]/.test(written);
    const value = isString
      ? written.slice(1, -1).replace(/\\(.)/g, "$1")
      : CONSTANTS.get(written.toLowerCase());
    const isMisplaced = keyword === undefined ? keywords.size > 0 : keywords.has(keyword);
    if (whole === undefined || value === undefined || isMisplaced) {
      const remedy = "Write {{ name('text', keyword=False) }}. An argument is a string, True, False or None.";
      fail("invalid-macro-call", "This is not a macro call with literal arguments.", remedy);
    }
    if (keyword === undefined) positional.push(value);
    else keywords.set(keyword, value);
    offset += whole.length;
  }
  return { name, positional, keywords };
}
