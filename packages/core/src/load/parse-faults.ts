import { type Diagnostic, errorDiagnostic } from "../diagnostics/diagnostic.js";
import { jsoncParser } from "./libraries.js";
import type { SourceText } from "./locate.js";
import { tooDeep } from "./parse-limits.js";
import { placeInBrokenText } from "./parse-mask.js";

type Cause = readonly [message: string, remedy: string];

const MAX_FAULTS = 20;
const COMMENT: Cause = ["JSON does not allow comments.", "Remove the comment."];
const BAD_ESCAPE: Cause = ["This string has an invalid escape.", "Write a backslash as \\\\."];
const BAD_NUMBER: Cause = [
  "This number is not written as JSON writes numbers.",
  "Use digits and a decimal point, with no plus sign or leading zero, or put it in double quotes.",
];

const AS_TABLE = "Check a table with ucpc validate FILE --schema FILE.";
const ONLY_VALIDATE = "Keep only the JSON in it. ucpc validate reads such a payload as it is.";

/** Other formats, told by how the text starts. */
const BY_START: readonly (readonly [RegExp, Cause])[] = [
  [/^(HTTP\/\d|[A-Z]+ \S+ HTTP\/\d)/, ["This is an HTTP message with its headers.", ONLY_VALIDATE]],
  [
    /^(\* +(Trying|Host|Connected) |[<>] (HTTP\/|[A-Z]+ \/))/,
    ["This is the log of curl -v.", "Use curl -i, or curl -s."],
  ],
  [/^(event|data):/, ["This is an event stream.", ONLY_VALIDATE]],
  [/^eyJ[\w-]+\.[\w-]*\./, ["This is a JWT.", "Decode its payload first."]],
  [/^eyJ[\w+/-]{8}/, ["This is base64.", "Decode it first."]],
  [/^[\w.%[\]-]+=[^\s&]*&/, ["This is a URL-encoded form.", "Send or save the body as JSON."]],
  [/^(---\s*[\r\n]|[\w$-]+:\s)/, ["This looks like YAML.", "Name the file *.yaml."]],
  [/^"?\p{L}[^\r\n\t{}]*\t.*[\r\n]+.*\t/u, ["This is a TSV table.", AS_TABLE]],
  [/^"?\p{L}[^\r\n,;{}:]*([,;]).*[\r\n]+.*\1/u, ["This is a CSV table.", AS_TABLE]],
];

/** Causes told by the text at the fault. */
const BY_TEXT: readonly (readonly [RegExp, Cause])[] = [
  [/^(\/[/*]|#)/, COMMENT],
  [/^[“”„‘’«»]/, ["This is a smart quote, as word processors insert.", 'Use straight double quotes (").']],
  [/^'/, ["JSON does not allow single quotes.", 'Use double quotes (").']],
  [/^```/, ["This is a Markdown code fence.", "Keep only the JSON between the fences."]],
  [/^(\.\.\.|…)/, ["This ellipsis stands for something left out.", "Complete the document."]],
  [/^</, ["This is HTML or XML, not JSON.", "Check what was saved or served."]],
  [/^(-?Infinity|NaN|undefined)\b/, ["JSON has no NaN, Infinity or undefined.", "Write a number or null."]],
  [/^(True|False|None|TRUE|FALSE|NULL)\b/, ["JSON spells these true, false and null.", "Use that spelling."]],
  [/^\ufeff/, ["A byte order mark is inside the text, as when files are joined.", "Remove it."]],
  [
    /^(?![ \t\r\n])[\p{Z}\p{C}]/u,
    ["This is an invisible character, such as a non-breaking space.", "Remove it, or type a plain space."],
  ],
];

/** Causes told by what the parser wanted. */
const BY_ERROR: Readonly<Record<string, Cause>> = {
  InvalidEscapeCharacter: BAD_ESCAPE,
  InvalidUnicode: BAD_ESCAPE,
  InvalidNumberFormat: BAD_NUMBER,
  UnexpectedEndOfNumber: BAD_NUMBER,
  InvalidCharacter: ["This string holds a raw tab or control character.", "Escape it, as in \\t."],
  UnexpectedEndOfString: ["This string is not closed on its line.", "Close it. Write a line break as \\n."],
  InvalidSymbol: ["This text is not in quotes.", "Put names and strings in double quotes."],
  PropertyNameExpected: ["A member's name should be here.", "Write a name in double quotes."],
  ValueExpected: ["A value should be here.", "Write one, or remove the extra punctuation."],
  ColonExpected: ["A colon is missing before this.", "Add it."],
  CommaExpected: ["A comma or a closing bracket is missing before this.", "Add it."],
  EndOfFileExpected: [
    "More text follows the end of the document.",
    "Remove it. For one document a line (JSON Lines), name the file *.jsonl.",
  ],
};

/** The first reason why `JSON.parse` refused this text. */
export function syntaxFault(source: SourceText): Diagnostic {
  const { visit, printParseErrorCode } = jsoncParser();
  const first = { error: "", offset: 0 };
  const onError = (code: number, offset: number): never => {
    throw Object.assign(first, { error: printParseErrorCode(code), offset });
  };
  try {
    visit(source.text, { onError }, { disallowComments: true });
  } catch (thrown) {
    if (thrown !== first) throw thrown;
  }
  const [[message, remedy], offset] = causeAt(source.text, first.offset, first.error);
  return errorDiagnostic(
    "invalid-json",
    `Invalid JSON. ${message}`,
    remedy,
    placeInBrokenText(source, offset),
  );
}

function causeAt(text: string, offset: number, error: string): [Cause, number] {
  const before = text.slice(0, offset).trimEnd();
  const rest = text.slice(offset, offset + 200);
  if (text.trim() === "") return [["The document is empty.", "Check what wrote it."], 0];
  const format = BY_START.find(([start]) => start.test(text.slice(0, 4096).trimStart()))?.[1];
  if (format) return [format, text.search(/\S/)];
  if (rest === "") {
    return [["The document ends early: it may be truncated.", "Close every { and [."], before.length];
  }
  if (before.endsWith(",") && /^[}\]]/.test(rest)) {
    return [["JSON does not allow a trailing comma.", "Remove the comma."], before.length - 1];
  }
  const byText = BY_TEXT.find(([pattern]) => pattern.test(rest))?.[1];
  if (byText) return [byText, offset];
  const inNumber = /^[+.]\d/.test(rest) || (/^[\dx]/.test(rest) && /\d/.test(text[offset - 1] ?? ""));
  return [
    inNumber ? BAD_NUMBER : (BY_ERROR[error] ?? ["This is out of place.", "Check the brackets."]),
    offset,
  ];
}

export function depthFault(source: SourceText, offset: number): Diagnostic {
  return tooDeep(placeInBrokenText(source, offset));
}

/** What `JSON.parse` accepts but changes: a repeated key, and a number that a double cannot hold. */
export function silentFaults(source: SourceText): Diagnostic[] {
  const { text } = source;
  const faults: Diagnostic[] = [];
  const report = (code: string, [message, remedy]: Cause, offset: number): void => {
    if (faults.length >= MAX_FAULTS) return;
    faults.push(errorDiagnostic(code, message, remedy, placeInBrokenText(source, offset)));
  };
  const open: Set<string>[] = [];
  jsoncParser().visit(text, {
    onObjectBegin: () => void open.push(new Set()),
    onObjectEnd: () => void open.pop(),
    onObjectProperty(name, offset) {
      if (open.at(-1)?.has(name)) {
        const message = `Duplicate key ${JSON.stringify(name.slice(0, 80))}: this object already has it.`;
        report("duplicate-key", [message, "Keep one. Parsers disagree on which value wins."], offset);
      }
      open.at(-1)?.add(name);
    },
    onLiteralValue(value, offset, length) {
      if (typeof value !== "number" || isExact(text.slice(offset, offset + length))) return;
      const message = "This number is too large to be exact: an integer beyond 2^53 loses digits.";
      report("inexact-number", [message, "Write it as a string, or use a smaller number."], offset);
    },
  });
  return faults;
}

function isExact(literal: string): boolean {
  const value = Number(literal);
  return Number.isFinite(value) && (/[.eE]/.test(literal) || BigInt(literal) === BigInt(value));
}
