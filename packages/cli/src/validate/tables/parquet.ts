import { closeSync, fstatSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { brotliDecompressSync, gunzipSync } from "node:zlib";
import { DiagnosticError, errorDiagnostic, setMember } from "@ucp/core";
import {
  type Compressors,
  type FileMetaData,
  parquetMetadataAsync,
  parquetSchema,
  type SchemaTree,
} from "hyparquet";
import { inexact } from "./cells.js";
import { columnCursor } from "./parquet-pages.js";
import type { Row, Table, TableSource } from "./table.js";

const ROWS_PER_BATCH = 1000;

export async function readParquet(file: string, source: TableSource): Promise<Table> {
  // Decoded pages live long enough to count as old, and V8 would let such garbage reach four times the live heap.
  setFlagsFromString("--heap-growing-percent=30");
  const descriptor = source.path === undefined ? await spooled(source) : openSync(source.path, "r");
  const byteLength = fstatSync(descriptor).size;
  const read = (start: number, end = byteLength): ArrayBuffer => {
    const bytes = new Uint8Array(Math.min(end, byteLength) - start);
    readSync(descriptor, bytes, 0, bytes.length, start);
    return bytes.buffer;
  };
  const refusal = (cause: unknown): DiagnosticError => {
    const message = `This Parquet file cannot be read: ${(cause as Error).message}.`;
    const remedy = "If it is cut short or damaged, export it again.";
    return new DiagnosticError(errorDiagnostic("invalid-table", message, remedy, { file }));
  };
  async function* rowsOf(metadata: FileMetaData, root: SchemaTree): AsyncGenerator<Row[]> {
    try {
      const parquet = { read, compressors: await compressorsFor(metadata) };
      let row = 0;
      for (const group of metadata.row_groups) {
        const cursors = root.children.map((column) => {
          const take = columnCursor(parquet, root, column, group);
          return (count: number) => take(count).map(column.element.type === "FLOAT" ? shortestFloat : asJson);
        });
        for (let left = Number(group.num_rows); left > 0; left -= ROWS_PER_BATCH) {
          const length = Math.min(left, ROWS_PER_BATCH);
          const columns = cursors.map((take) => take(length));
          yield Array.from({ length }, (_, at) => ({
            cells: columns.map((values) => values[at]),
            row: ++row,
            line: row,
          }));
        }
      }
    } catch (cause) {
      throw refusal(cause);
    } finally {
      closeSync(descriptor);
    }
  }
  try {
    const metadata = await parquetMetadataAsync({ byteLength, slice: read });
    const root = parquetSchema(metadata);
    const header = { cells: root.children.map(({ element }) => element.name), row: 0, line: 0 };
    return { header, rows: rowsOf(metadata, root), warnings: [] };
  } catch (cause) {
    closeSync(descriptor);
    throw refusal(cause);
  }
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
  if (isEnough) return native;
  const { compressors, decompressLz4Raw } = await import("hyparquet-compressors");
  // Its LZ4 throws on an empty page, which a column of nulls has.
  const LZ4_RAW: Compressors["LZ4_RAW"] = (input, length) =>
    length === 0 ? new Uint8Array() : decompressLz4Raw(input, length);
  return { ...compressors, ...native, LZ4_RAW };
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
