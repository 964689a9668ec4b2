import type { ColumnMetaData, Compressors, DecodedArray, RowGroup, SchemaTree } from "hyparquet";
import { assembleNested } from "hyparquet/src/assemble.js";
import { parquetHeader, readPage } from "hyparquet/src/column.js";
import { convert, DEFAULT_PARSERS } from "hyparquet/src/convert.js";

export interface ParquetFile {
  read(start: number, end: number): ArrayBuffer;
  readonly compressors: Compressors;
}

type Decoder = Parameters<typeof readPage>[2];

const DAY_MS = 86_400_000;
const HEADER_BYTES = 2 ** 16;
const PARSERS = {
  ...DEFAULT_PARSERS,
  dateFromDays: (days: number) => new Date(days * DAY_MS).toISOString().slice(0, 10),
};

/**
 * Gives a function that takes a column's next values in one row group. hyparquet's own reader decodes a whole
 * group at once, and a group may hold a million rows, so its parts are driven here a page at a time.
 */
export function columnCursor(
  file: ParquetFile,
  root: SchemaTree,
  column: SchemaTree,
  group: RowGroup,
): (count: number) => unknown[] {
  const leaves = group.columns.flatMap(({ meta_data: chunk }) => {
    if (!chunk || chunk.path_in_schema[0] !== column.element.name) return [];
    const schemaPath = [root];
    for (const name of chunk.path_in_schema) {
      schemaPath.push(...(schemaPath.at(-1)?.children.filter(({ element }) => element.name === name) ?? []));
    }
    const { element } = schemaPath.at(-1) ?? root;
    const decoder = {
      ...chunk,
      pathInSchema: chunk.path_in_schema,
      element,
      schemaPath,
      parsers: PARSERS,
      compressors: file.compressors,
    };
    return [[chunk.path_in_schema.join("."), leafCursor(file, chunk, decoder)] as const];
  });
  return (count) => {
    const values = new Map<string, DecodedArray>(leaves.map(([path, take]) => [path, take(count)]));
    if (column.children.length > 0) assembleNested(values, column, PARSERS);
    return values.get(column.element.name) as unknown[];
  };
}

function leafCursor(
  file: ParquetFile,
  chunk: ColumnMetaData,
  decoder: Decoder,
): (count: number) => unknown[] {
  let offset = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  const end = offset + Number(chunk.total_compressed_size);
  let dictionary: DecodedArray | undefined;
  let ahead: unknown[] = [];
  let used = 0;
  const readerAt = (length: number) => ({
    view: new DataView(file.read(offset, Math.min(end, offset + length))),
    offset: 0,
  });
  const readNextPage = (): void => {
    const start = readerAt(HEADER_BYTES);
    const header = parquetHeader(start);
    if (!(header.compressed_page_size >= 0)) throw new Error("a page has no size");
    offset += start.offset;
    const isDictionary = header.type === "DICTIONARY_PAGE";
    ahead = ahead.slice(used);
    used = 0;
    const { data = [] } = readPage(
      readerAt(header.compressed_page_size),
      header,
      decoder,
      dictionary,
      isDictionary ? undefined : ahead,
      0,
    );
    offset += header.compressed_page_size;
    if (isDictionary) dictionary = convert(data, decoder);
    else if (data !== ahead) ahead = ahead.concat(Array.from(data as unknown[]));
  };
  return (count) => {
    // One more than is taken, because a list may go on in the next page.
    while (ahead.length - used <= count && offset < end - 1) readNextPage();
    if (ahead.length - used < count) throw new Error("a column has fewer values than the table has rows");
    used += count;
    return ahead.slice(used - count, used);
  };
}
