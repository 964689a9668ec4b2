import type { Json } from "@ucp/protocol/json/value";
import type { SourceText } from "./locate.js";
import type { Parsed } from "./parse.js";
import { depthFault, silentFaults, syntaxFault } from "./parse-faults.js";
import { LIMITS } from "./parse-limits.js";

const [QUOTE, BACKSLASH, COLON, ZERO, NINE] = [0x22, 0x5c, 0x3a, 0x30, 0x39];
const [OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];
const ALWAYS_EXACT_DIGITS = 15;
const LONGEST_UNSURVEYED = 2 ** 20;

interface Survey {
  members: number;
  hasLongNumber: boolean;
  tooDeepAt?: number;
}

/** `JSON.parse`, but it refuses what that would silently change, and names the cause of each fault. */
export function parseJson(source: SourceText): Parsed {
  const { text } = source;
  const plain = text.length > LONGEST_UNSURVEYED ? undefined : plainValueOf(text);
  if (plain !== undefined) return { ok: true, text, value: plain };
  const { members, hasLongNumber, tooDeepAt } = survey(text);
  if (tooDeepAt !== undefined) return { ok: false, diagnostics: [depthFault(source, tooDeepAt)] };
  let value: Json;
  try {
    value = JSON.parse(text);
  } catch {
    return { ok: false, diagnostics: [syntaxFault(source)] };
  }
  // Fewer members than colons means that a key was repeated. Only then is the slow, exact search run.
  const diagnostics = hasLongNumber || countMembers(value, 0) !== members ? silentFaults(source) : [];
  return diagnostics.length > 0
    ? { ok: false, diagnostics, recovered: { text, value } }
    : { ok: true, text, value };
}

/** The value, if it is plain that parsing changed nothing. Every member has a colon after a quote or a space. */
function plainValueOf(text: string): Json | undefined {
  try {
    const value: Json = JSON.parse(text);
    let colons = 0;
    for (let at = text.indexOf(":"); at >= 0; at = text.indexOf(":", at + 1)) {
      if (text.charCodeAt(at - 1) <= QUOTE) colons++;
    }
    return countMembers(value, 0) === colons ? value : undefined;
  } catch {
    return undefined;
  }
}

function survey(text: string): Survey {
  let members = 0;
  let depth = 0;
  let digits = 0;
  let hasLongNumber = false;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= NINE) {
      if (++digits > ALWAYS_EXACT_DIGITS) hasLongNumber = true;
      continue;
    }
    digits = 0;
    if (code === QUOTE) at = endOfString(text, at);
    else if (code === COLON) members++;
    else if (code === CLOSE_ARRAY || code === CLOSE_OBJECT) depth--;
    else if ((code === OPEN_ARRAY || code === OPEN_OBJECT) && ++depth > LIMITS.depth) {
      return { members, hasLongNumber, tooDeepAt: at };
    }
  }
  return { members, hasLongNumber };
}

function endOfString(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); end >= 0; end = text.indexOf('"', end + 1)) {
    let before = end - 1;
    while (text.charCodeAt(before) === BACKSLASH) before--;
    if ((end - before) % 2 === 1) return end;
  }
  return text.length;
}

/** A number that may be inexact, or nesting past the limit, spoils the count so that it is searched for too. */
function countMembers(value: Json | undefined, depth: number): number {
  if (typeof value === "number") return Math.abs(value) <= Number.MAX_SAFE_INTEGER ? 0 : Number.NaN;
  if (typeof value !== "object" || value === null) return 0;
  if (depth >= LIMITS.depth) return Number.NaN;
  let count = 0;
  if (Array.isArray(value)) for (const item of value) count += countMembers(item, depth + 1);
  else {
    for (const name in value) {
      const member = value[name];
      count += typeof member === "string" ? 1 : 1 + countMembers(member, depth + 1);
    }
  }
  return count;
}
