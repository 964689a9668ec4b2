import type { View } from "@ucp/core";
import { type Catalog, type Linker, viewLabel } from "../catalog.js";
import { capitalize, code, table, text } from "../markdown.js";
import { type Field, fieldsOf } from "./fields.js";
import { shapeOf } from "./structure.js";

/** Each field against each operation. Gives nothing for a schema that has no fields in any of them. */
export function fieldMatrix(
  columns: readonly { key: string; view: View }[],
  catalog: Catalog,
  linker: Linker,
): string | undefined {
  const views = columns.map(({ key, view }) => {
    const scope = catalog.scope(view, linker);
    const flat = shapeOf(scope.lookup(key), scope);
    const cellOf = ({ presence, schema = true }: Field): string =>
      (presence === "required" ? "**required**" : presence) +
      (shapeOf(schema, scope).deprecated ? ", deprecated" : "");
    const cells = new Map(fieldsOf(flat, scope).map((field) => [field.name, cellOf(field)]));
    return { cells, omitted: flat["x-ucp-omitted"] ?? [] };
  });
  // The fullest view has the fields in the order in which they were written.
  const fullestFirst = views.toSorted((left, right) => right.cells.size - left.cells.size);
  const names = new Set(fullestFirst.flatMap(({ cells, omitted }) => [...cells.keys(), ...omitted]));
  if (names.size === 0) return undefined;
  return table(
    ["Field", ...columns.map(({ view }) => text(capitalize(viewLabel(view))))],
    [...names].map((name) => [code(name), ...views.map(({ cells }) => cells.get(name) ?? "omitted")]),
  );
}
