import { type Diagnostic, DiagnosticError, errorDiagnostic } from "@ucp/core";
import { type CsvError, Parser } from "csv-parse";
import { ByteSource } from "../read/byte-source.js";
import { decoded } from "./decode.js";
import { plainName } from "./header.js";
import type { Row, Table, TableOptions } from "./table.js";

const DELIMITERS = [",", "\t", ";", "|"];
const SAMPLE_BYTES = 2 ** 16;
const MAX_LINES_ABOVE_HEADER = 50;
const MAX_ROW_BYTES = 2 ** 24;
const LINE_END = /\r\n?|\n/g;

/** Gathers numbered rows. A stream's queue, or the parser's own `info`, would cost as much as the parsing. */
class RowParser extends Parser {
  readonly rows: Row[] = [];
  next = { row: 1, line: 1 };

  override push(cells: string[] | null): boolean {
    if (cells === null) return super.push(null);
    const { next } = this;
    const { line } = next;
    for (const cell of cells) {
      if (cell.includes("\n") || cell.includes("\r")) next.line += cell.match(LINE_END)?.length ?? 0;
    }
    this.rows.push({ cells, row: next.row++, line, lastLine: next.line > line ? next.line : undefined });
    next.line++;
    return true;
  }
}

/** Reads CSV or TSV. `columns` are the schema's, by which the header and the delimiter are found. */
export async function readCsv(
  file: string,
  bytes: ByteSource,
  columns: readonly string[],
  { encoding }: TableOptions,
): Promise<Table> {
  const warnings: Diagnostic[] = [];
  const source = new ByteSource(decoded(file, bytes, encoding, warnings));
  const sample = (await source.peek(({ length }) => length >= SAMPLE_BYTES)).toString(
    "utf8",
    0,
    SAMPLE_BYTES,
  );
  const lines = sample.split(/(?<=\n|\r(?!\n))/, MAX_LINES_ABOVE_HEADER);
  const { index, delimiter, isPadded } = findHeader(lines, columns);
  source.replaceStart(Buffer.byteLength(lines.slice(0, index).join("")));
  const parser = new RowParser({
    bom: true,
    delimiter,
    record_delimiter: ["\r\n", "\n", "\r"],
    relax_column_count: true,
    relax_quotes: true,
    trim: isPadded,
    max_record_size: MAX_ROW_BYTES,
  });
  // Excel takes a first line such as "sep=;" for a setting, and does not number it.
  parser.next = { row: index + (/^\W*sep=/i.test(sample) ? 0 : 1), line: index + 1 };
  const batches = rowsOf(file, source, parser);
  let first: Row[] = [];
  for (let done: boolean | undefined = false; first.length === 0 && !done; ) {
    ({ done, value: first = [] } = await batches.next());
  }
  const [header = { cells: [], row: 1, line: 1 }, ...rest] = first;
  async function* rows(): AsyncGenerator<Row[]> {
    yield rest;
    yield* batches;
  }
  return { header, delimiter, rows: rows(), warnings };
}

/** The line and delimiter that give the most of the schema's columns, and failing that, the most cells. */
function findHeader(
  lines: readonly string[],
  columns: readonly string[],
): { index: number; delimiter: string; isPadded: boolean } {
  const known = new Set(columns.map(plainName));
  let best = { index: 0, delimiter: ",", isPadded: false, matches: 0, width: 0 };
  for (const [index, line] of lines.entries()) {
    for (const delimiter of /^\W*sep=/i.test(line) ? [] : DELIMITERS) {
      const cells = line.split(delimiter);
      const names = cells.map(plainName).filter(Boolean);
      const matches = new Set(names.filter((name) => known.has(name))).size;
      const isWider =
        names.length > best.width && (index === best.index || (best.matches === 0 && best.width < 2));
      if (matches < best.matches || (matches === best.matches && !isWider)) continue;
      const isPadded = cells.length > 1 && cells.slice(1).every((cell) => cell.startsWith(" "));
      best = { index, delimiter, isPadded, matches, width: names.length };
    }
  }
  return best;
}

async function* rowsOf(
  file: string,
  source: ByteSource,
  parser: RowParser,
): AsyncGenerator<Row[], undefined> {
  parser.on("error", () => {});
  const step = (act: (done: (error?: Error | null) => void) => void) =>
    new Promise<Error | null | undefined>(act);
  let failure: Error | null | undefined;
  for await (const chunk of source) {
    // Small batches let their rows be freed young.
    for (let at = 0; at < chunk.length && !failure; at += SAMPLE_BYTES) {
      failure = await step((done) => parser.write(chunk.subarray(at, at + SAMPLE_BYTES), done));
      yield parser.rows.splice(0);
    }
    if (failure) break;
  }
  failure ??= await step((done) => parser.end(done));
  yield parser.rows.splice(0);
  if (!failure) return;
  const isOpen = /QUOTE_NOT_CLOSED|MAX_RECORD_SIZE/.test((failure as CsvError).code);
  const message = `Row ${parser.next.row} has ${isOpen ? "a quote that is never closed" : "text after a closing quote"}, so the rest cannot be read.`;
  const remedy =
    'Put the whole cell in quotes, and write each quote in it as "". If the file is cut short, export it again.';
  throw new DiagnosticError(
    errorDiagnostic("invalid-table", message, remedy, { file, line: parser.next.line }),
  );
}
