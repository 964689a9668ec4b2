import { matches } from "./accepts.js";

/** Picks a number below `count`. */
type Choose = (count: number) => number;
type Writer = (choose: Choose) => string;

const ALPHABET = [
  ..."abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ1234567890_-.!\"#$%&'()*+,/:;<=>?@[\\]^`{|}~ \t\n\réΩяあ中",
];
const TOKEN =
  /\((?:\?(?:[:=!]|<[=!]|<[^>]*>))?|\[(?:\\.|[^\]\\])*\]|\\(?:[pPu]\{[^}]*\}|u\w{4}|x\w{2}|c\w|k<[^>]*>|.)|(?:[*+?]|\{\d+,?\d*\})\??|./gsu;
const LONGEST = 10_000;
const VARIANTS = 48;

const known = new Map<string, string[]>();

/**
 * Strings that a pattern is likely to match: the shortest, and then varied ones.
 * Lookarounds and back references are passed over, so the caller tests each string.
 */
export function stringsLike(pattern: string): readonly string[] {
  let strings = known.get(pattern);
  if (!strings) {
    const write = parseAlternatives((pattern.match(TOKEN) ?? []).reverse());
    let state = 1;
    const vary: Choose = (options) => {
      state = (state * 48271) % 2147483647;
      return state % options;
    };
    strings = [...new Set([write(() => 0), ...Array.from({ length: VARIANTS }, () => write(vary))])];
    known.set(pattern, strings);
  }
  return strings;
}

function parseAlternatives(tokens: string[]): Writer {
  let sequence: Writer[] = [];
  const alternatives = [sequence];
  for (let token = tokens.pop(); token !== undefined && token !== ")"; token = tokens.pop()) {
    if (token === "|") {
      sequence = [];
      alternatives.push(sequence);
    } else sequence.push(parseRepeat(parseAtom(token, tokens), tokens));
  }
  return (choose) => (alternatives[choose(alternatives.length)] ?? []).map((write) => write(choose)).join("");
}

function parseAtom(token: string, tokens: string[]): Writer {
  if (token.startsWith("(")) {
    const group = parseAlternatives(tokens);
    return /^\(\?<?[=!]/.test(token) ? () => "" : group;
  }
  if (/^(?:[$^]|\\[bBk1-9].*)$/.test(token)) return () => "";
  if (!/^[[\\.]/.test(token)) return () => token;
  const escaped = [...token.matchAll(/\\[ux]\{?([\da-f]{2,5})/gi)].map(([, hex = ""]) =>
    String.fromCodePoint(Number.parseInt(hex, 16)),
  );
  const letters = [...new Set([...ALPHABET, ...token, ...escaped])].filter((one) => matches(token, one));
  // The last letters of a class are the unusual ones, which most often tell two patterns apart.
  return (choose) =>
    letters.at(choose(3) === 2 ? -1 - choose(Math.min(3, letters.length)) : choose(letters.length)) ?? "";
}

function parseRepeat(atom: Writer, tokens: string[]): Writer {
  const [, sign, from, comma, to] = /^(?:([*+?])|\{(\d+)(,?)(\d*)\})/.exec(tokens.at(-1) ?? "") ?? [];
  if (sign === undefined && from === undefined) return atom;
  tokens.pop();
  const least = sign ? Number(sign === "+") : Number(from);
  const most = sign === "?" ? 1 : to ? Number(to) : sign || comma ? least + 3 : least;
  return (choose) => {
    const times = choose(4) === 3 ? most : least + choose(most - least + 1);
    let text = "";
    for (let count = 0; count < Math.min(times, LONGEST) && text.length < LONGEST; count++)
      text += atom(choose);
    return text;
  };
}
