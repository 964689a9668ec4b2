import type { Diagnostic } from "@ucp/core";
import type { ByteSource } from "../read/byte-source.js";

/** An input that has been recognised as a table, and not read yet. */
export interface TableSource {
  readonly format: "text" | "parquet";
  readonly bytes: ByteSource;
  /** Set if the bytes are those of this file, so that any part of them can be read. */
  readonly path: string | undefined;
}

export interface TableOptions {
  encoding?: string | undefined;
  decimal?: "point" | "comma" | undefined;
}

export interface Row {
  /** Text, or in Parquet any JSON value. */
  readonly cells: readonly unknown[];
  /** As a spreadsheet counts. A quoted line break makes it fall behind `line`. */
  readonly row: number;
  readonly line: number;
  /** Set if a quoted cell holds a line break. */
  readonly lastLine?: number | undefined;
}

export interface Table {
  readonly header: Row;
  /** Parquet has none. */
  readonly delimiter?: string;
  readonly rows: AsyncIterable<Row[]>;
  /** Grows while the rows are read. */
  readonly warnings: Diagnostic[];
}

const TABLE_NAME = /\.(csv|tsv|tab)$/i;
const JSON_NAME = /\.(json|jsonl|ndjson|jsonlines|ya?ml)$/i;
const HEADER_OR_TITLE = /^(?!(true|false|null)\b|[\w$-]*:)([a-z\x80-\xff]|"[^"\r\n]*"[,;\t|])/i;

/** `start` is the first bytes as Latin-1. XML and JSON are no tables, whatever their files are called. */
export function tableFormatOf(name: string, start: string): TableSource["format"] | undefined {
  if (start.startsWith("PAR1")) return "parquet";
  const text = start.replace(/^\xef\xbb\xbf/, "").trimStart();
  if (JSON_NAME.test(name) || /^(<|\{|\[\s*\{|$)/.test(text)) return undefined;
  return TABLE_NAME.test(name) || HEADER_OR_TITLE.test(text) ? "text" : undefined;
}
