import { type CodePoints, codePointsOf, complement, union } from "./code-points.js";

export type Term =
  | { kind: "characters"; set: CodePoints }
  | { kind: "anchor"; text: string }
  | { kind: "sequence" | "choice"; terms: Term[] }
  | { kind: "repeat"; term: Term; min: number; max: number }
  | { kind: "lookahead" | "lookbehind"; term: Term }
  | { kind: "opaque" };

const GROUP = /\((\?(?:[:=!]|<[=!]|<[^>]+>|[a-z-]+:))?/y;
const QUANTIFIER = /(?:([*+?])|\{(\d+)(,(\d*))?\})\??/y;
const ANCHOR = /[$^]|\\[bB]/y;
const BACKREFERENCE = /\\(?:[1-9]\d*|k<[^>]+>)/y;
const CLASS_ESCAPE = /\\(?:[dDsSwW]|[pP]\{[^}]+\})/y;
const CHARACTER =
  /\\u[dD][89abAB][\da-fA-F]{2}\\u[dD][c-fC-F][\da-fA-F]{2}|\\u\{\w+\}|\\u\w{4}|\\x\w\w|\\c\w|\\?[\s\S]/uy;
const CONTROLS: Readonly<Record<string, number>> = { 0: 0, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };
const NOT_A_LINE_END = complement([
  [10, 10],
  [13, 13],
  [0x2028, 0x2029],
]);

/** Parses a pattern that is known to compile in Unicode mode. */
export function parsePattern(source: string): Term {
  let at = 0;
  const take = (token: RegExp): RegExpExecArray | null => {
    token.lastIndex = at;
    const match = token.exec(source);
    at += match?.[0].length ?? 0;
    return match;
  };
  const skip = (text: string): boolean => source[at] === text && ++at > 0;

  const choice = (): Term => {
    const branches: Term[] = [];
    do {
      const terms: Term[] = [];
      while (at < source.length && source[at] !== "|" && source[at] !== ")") terms.push(repeated(atom()));
      branches.push({ kind: "sequence", terms });
    } while (skip("|"));
    return { kind: "choice", terms: branches };
  };
  const repeated = (term: Term): Term => {
    const [found, sign, least, comma, most] = take(QUANTIFIER) ?? [];
    if (!found) return term;
    if (sign) return { kind: "repeat", term, min: sign === "+" ? 1 : 0, max: sign === "?" ? 1 : Infinity };
    return { kind: "repeat", term, min: Number(least), max: Number(comma ? most || Infinity : least) };
  };
  const atom = (): Term => {
    const group = take(GROUP);
    if (group) {
      const term = choice();
      skip(")");
      const [, mark = ""] = group;
      if (/[=!]$/.test(mark)) return { kind: mark.includes("<") ? "lookbehind" : "lookahead", term };
      // A group with flags of its own changes what its characters match.
      return /\w-?:$/.test(mark) ? { kind: "opaque" } : term;
    }
    const anchor = take(ANCHOR);
    if (anchor) return { kind: "anchor", text: anchor[0] };
    if (take(BACKREFERENCE)) return { kind: "opaque" };
    return { kind: "characters", set: skip(".") ? NOT_A_LINE_END : skip("[") ? bracketed() : single() };
  };
  const bracketed = (): CodePoints => {
    const isNegated = skip("^");
    const ranges: CodePoints[] = [];
    while (!skip("]")) {
      const first = single();
      const last = source[at + 1] !== "]" && skip("-") ? single() : undefined;
      ranges.push(last ? [[first[0]?.[0] ?? 0, last[0]?.[0] ?? 0]] : first);
    }
    return isNegated ? complement(union(ranges.flat())) : union(ranges.flat());
  };
  const single = (): CodePoints => {
    const [name] = take(CLASS_ESCAPE) ?? [];
    if (name) {
      const positive = name.slice(0, 2).toLowerCase() + name.slice(2);
      return name === positive ? codePointsOf(name) : complement(codePointsOf(positive));
    }
    const code = codeOf(take(CHARACTER)?.[0] ?? "");
    return [[code, code]];
  };
  return choice();
}

function codeOf(text: string): number {
  const [mark, letter = ""] = text;
  if (mark !== "\\") return text.codePointAt(0) ?? 0;
  if (letter === "c") return text.charCodeAt(2) % 32;
  if (letter !== "u" && letter !== "x") return CONTROLS[letter] ?? text.codePointAt(1) ?? 0;
  const units = (text.match(/[\da-f]+/gi) ?? []).map((digits) => Number.parseInt(digits, 16));
  return String.fromCodePoint(...units).codePointAt(0) ?? 0;
}
