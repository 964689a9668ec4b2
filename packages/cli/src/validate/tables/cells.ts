import { type Json, type JsonType, parseText } from "@ucp/core";
import type { TableOptions } from "./table.js";

/** A cell that cannot be read without a guess. */
export class CellFault {
  constructor(
    readonly code: string,
    readonly message: string,
  ) {}
}

/** Gives nothing for an empty cell. Text that is not of its column's type stays text, for the schema to refuse. */
export type CellReader = (text: string) => Json | CellFault | undefined;

/** How one table writes numbers: as the caller says, or as its cells have shown so far. */
export interface NumberStyle {
  readonly decimal: TableOptions["decimal"];
  hasDecimalComma?: boolean;
}

const SPREADSHEET_EXPONENT = /^\d(?:[.,]\d+)?E\+[1-9]\d$/;
const PLAIN_NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const JSON_NUMBER = /^-?(?:0|[1-9]\d{0,14})(?:\.\d+)?$/;
const THREE_PLACES = /^[+-]?[1-9]\d{0,2}([.,])\d{3}$/;
const WITH_POINT = /^[+-]?[1-9]\d{0,2}(?:[,' \u00a0\u202f]\d{3})+(?:\.\d+)?$/;
const WITH_COMMA = /^[+-]?(?:\d+|[1-9]\d{0,2}(?:[.' \u00a0\u202f]\d{3})+)(?:,\d+)?$/;

export function cellReader(types: ReadonlySet<JsonType>, style: NumberStyle): CellReader {
  const isText = types.has("string") || types.size === 0;
  const isNumeric = types.has("number") || types.has("integer");
  const isWhole = !types.has("number");
  const isBoolean = types.has("boolean");
  const isStructured = types.has("array") || types.has("object");
  return (cell) => {
    const text = cell.trim();
    if (text === "") return undefined;
    if (text.length < 24 && text[text.length - 3] === "+" && SPREADSHEET_EXPONENT.test(text)) {
      // A round measure may be written so on purpose. An id or a count has lost its last digits.
      if (isText || isWhole || text.length > 8) return mangled(text);
    }
    // Where text is allowed too, only what converts back unchanged is a number, so that 007 stays an id.
    if (isNumeric && (!isText || JSON_NUMBER.test(text))) {
      const number = numberIn(text, isWhole, style);
      if (number !== undefined) return number;
    }
    if (isBoolean && /^(true|false)$/i.test(text)) return text.length === 4;
    if (isStructured && (text[0] === "[" || text[0] === "{")) {
      const parsed = parseText("cell.json", text);
      if (parsed.ok) return parsed.value;
      const [{ code = "", message = "", remedy = "" } = {}] = parsed.diagnostics;
      if (!isText) return new CellFault(code, `${message} ${remedy}`);
    }
    if (!isText && types.has("null") && /^null$/i.test(text)) return null;
    // ="007" is how a spreadsheet is made to keep leading zeros.
    return text[0] === "=" ? (/^="([^"]*)"$/.exec(text)?.[1] ?? cell) : cell;
  };
}

function mangled(text: string): CellFault {
  const cause = `A spreadsheet turned a long number into ${text}, in scientific notation, and its last digits are lost.`;
  return new CellFault(
    "spreadsheet_number",
    `${cause} Format the column as text, and export it again from the source.`,
  );
}

function numberIn(text: string, isWhole: boolean, style: NumberStyle): number | CellFault | undefined {
  const { decimal } = style;
  const mark = decimal === undefined ? THREE_PLACES.exec(text)?.[1] : undefined;
  if (mark === "," || (mark === "." && (style.hasDecimalComma || (isWhole && text.endsWith("000"))))) {
    const readings = `${text.replace(mark, "")} or ${Number(text.replace(mark, "."))}`;
    const cause = `"${text}" is ambiguous: with a thousands separator or a decimal ${mark === "," ? "comma" : "point"}, it is ${readings}.`;
    return new CellFault(
      "ambiguous_number",
      `${cause} Write it without a separator, or add --decimal point or --decimal comma.`,
    );
  }
  let digits: string;
  if (decimal !== "comma" && PLAIN_NUMBER.test(text)) digits = text;
  else if (decimal !== "comma" && WITH_POINT.test(text)) digits = text.replace(/[^\d.+-]/g, "");
  else if (decimal !== "point" && WITH_COMMA.test(text)) {
    style.hasDecimalComma = true;
    digits = text.replace(/[^\d,+-]/g, "").replace(",", ".");
  } else return undefined;
  const number = Number(digits);
  if (Math.abs(number) <= Number.MAX_SAFE_INTEGER || (Number.isFinite(number) && /[.e]/i.test(digits)))
    return number;
  return inexact();
}

export function inexact(): CellFault {
  return new CellFault(
    "inexact-number",
    "This number is too large to be exact: an integer beyond 2^53 loses digits.",
  );
}
