import type { Row } from "./table.js";

/** Why a row's cells cannot be told apart. Cells that are lacking at its end are only empty. */
export function misfitOf({ cells }: Row, width: number): string | undefined {
  if (cells.length > width && cells.slice(width).some((cell) => (cell as string).trim() !== "")) {
    return `This row has ${cells.length} cells, and the header has ${width}. Put a cell in quotes if it holds the delimiter.`;
  }
  for (const cell of cells as string[]) {
    if (cell[0] === '"' && /[\r\n]/.test(cell) && cell.split('"').length % 2 === 0) {
      return 'A quote in this row is not closed, so it swallowed the next lines. Write a quote in a cell as "".';
    }
  }
  return undefined;
}

/**
 * Says so if a quoted cell's lines would be whole rows without its quotes. Two stray quotes do that, such as
 * one that opens a title and an inch mark further down, and the row that they make has the right width.
 */
export function swallowedRowsIn(row: Row, width: number, delimiter: string): string | undefined {
  if (row.lastLine === undefined) return undefined;
  const cells = row.cells as string[];
  // Prose has a space after its commas.
  const separator = delimiter === "\t" ? delimiter : new RegExp(`[${delimiter}](?! )`);
  const swallows = (cell: string, index: number): boolean => {
    const [first = [], ...later] = cell.split(/\r\n?|\n/).map((line) => line.split(separator));
    const endsRow = first.length > 1 && index + first.length === width;
    return later.some((parts, at) => {
      const after = at === later.length - 1 ? cells.length - index - 1 : 0;
      return parts.length + after === width && parts[0]?.trim() !== "" && (parts.length > 1 || endsRow);
    });
  };
  const column = cells.findIndex(swallows) + 1;
  return column === 0
    ? undefined
    : `The quotes of cell ${column} join lines ${row.line} to ${row.lastLine}, which look like separate rows.`;
}

export const STRAY_QUOTE_REMEDY =
  'If a quote is part of the text, put its cell in quotes and write it as "".';
