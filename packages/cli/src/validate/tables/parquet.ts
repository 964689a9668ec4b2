import { closeSync, fstatSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { brotliDecompressSync, gunzipSync } from "node:zlib";
import { DiagnosticError, errorDiagnostic, setMember } from "@ucp/core";
import {
  type Compressors,
  type FileMetaData,
  parquetMetadataAsync,
  parquetRead,
  parquetSchema,
} from "hyparquet";
import { inexact } from "./cells.js";
import type { Row, Table, TableSource } from "./table.js";

/** A row group may hold a million rows, so only a window of it is decoded at a time. */
const CELLS_PER_WINDOW = 200_000;
const ROWS_PER_BATCH = 1000;
const DAY_MS = 86_400_000;

export async function readParquet(file: string, source: TableSource): Promise<Table> {
  const descriptor = source.path === undefined ? await spooled(source) : openSync(source.path, "r");
  const chunks = new Map<string, ArrayBuffer>();
  const byteLength = fstatSync(descriptor).size;
  const buffer = {
    byteLength,
    slice(start: number, end: number = byteLength): ArrayBuffer {
      let chunk = chunks.get(`${start} ${end}`);
      if (!chunk) {
        chunk = new ArrayBuffer(end - start);
        readSync(descriptor, new Uint8Array(chunk), 0, end - start, start);
        chunks.set(`${start} ${end}`, chunk);
      }
      return chunk;
    },
  };
  const refuse = (cause: unknown): never => {
    const message = `This Parquet file cannot be read: ${(cause as Error).message}.`;
    const remedy = "If it is cut short or damaged, export it again.";
    throw new DiagnosticError(errorDiagnostic("invalid-table", message, remedy, { file }));
  };
  const metadata = await parquetMetadataAsync(buffer).catch((cause) => {
    closeSync(descriptor);
    return refuse(cause);
  });
  const columns = parquetSchema(metadata).children.map(({ element }) => element);
  const options = {
    file: buffer,
    metadata,
    compressors: await compressorsFor(metadata),
    parsers: { dateFromDays },
  };
  const window = Math.max(ROWS_PER_BATCH, Math.floor(CELLS_PER_WINDOW / columns.length));
  const rowOf = (cells: unknown[], row: number): Row => ({
    cells: cells.map((cell, index) =>
      columns[index]?.type === "FLOAT" ? shortestFloat(cell) : asJson(cell),
    ),
    row,
    line: row,
  });
  async function* rows(): AsyncGenerator<Row[]> {
    try {
      let rowStart = 0;
      for (const group of metadata.row_groups) {
        chunks.clear();
        for (const groupEnd = rowStart + Number(group.num_rows); rowStart < groupEnd; ) {
          const rowEnd = Math.min(groupEnd, rowStart + window);
          let records: unknown[][] = [];
          await parquetRead({ ...options, rowStart, rowEnd, onComplete: (read) => (records = read) }).catch(
            refuse,
          );
          for (let at = 0; at < records.length; at += ROWS_PER_BATCH) {
            yield records
              .slice(at, at + ROWS_PER_BATCH)
              .map((cells, index) => rowOf(cells, rowStart + at + index + 1));
          }
          rowStart = rowEnd;
        }
      }
    } finally {
      closeSync(descriptor);
    }
  }
  return { header: { cells: columns.map(({ name }) => name), row: 0, line: 0 }, rows: rows(), warnings: [] };
}

/** Parquet keeps its index at the end, so a pipe or a gzip file is first copied to a file that has no name. */
async function spooled({ bytes }: TableSource): Promise<number> {
  const folder = mkdtempSync(join(tmpdir(), "ucpc-"));
  const descriptor = openSync(join(folder, "table.parquet"), "w+");
  rmSync(folder, { recursive: true, force: true });
  for await (const chunk of bytes) writeFileSync(descriptor, chunk);
  return descriptor;
}

async function compressorsFor({ row_groups: groups }: FileMetaData): Promise<Compressors> {
  const native: Compressors = {
    GZIP: (input) => gunzipSync(input),
    BROTLI: (input) => brotliDecompressSync(input),
  };
  const isEnough = groups.every(({ columns }) =>
    columns.every(({ meta_data }) => /^(UNCOMPRESSED|GZIP|BROTLI)$/.test(meta_data?.codec ?? "")),
  );
  return isEnough ? native : { ...(await import("hyparquet-compressors")).compressors, ...native };
}

function dateFromDays(days: number): string {
  return new Date(days * DAY_MS).toISOString().slice(0, 10);
}

/** A 32-bit 0.1 widens to 0.10000000149, which is not what its writer meant. */
function shortestFloat(cell: unknown): unknown {
  if (typeof cell !== "number") return cell;
  for (let digits = 6; digits < 9; digits++) {
    const short = Number(cell.toPrecision(digits));
    if (Math.fround(short) === cell) return short;
  }
  return cell;
}

/** A null member is absent, as an empty cell is. */
function asJson(value: unknown): unknown {
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : inexact();
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Date) return value.toJSON();
  if (Array.isArray(value) || ArrayBuffer.isView(value))
    return Array.from(value as unknown[], (item) => asJson(item) ?? null);
  const object = {};
  for (const [name, member] of Object.entries(value)) {
    if (member !== null && member !== undefined) setMember(object, name, asJson(member));
  }
  return object;
}
