import { type Addition, type Extension, jsonEqual, type Schema } from "@ucp/core";
import { type Catalog, type Linker, type Scope, viewLabel } from "../catalog.js";
import { blocks, code, series, table, text } from "../markdown.js";
import { fieldsOf } from "./fields.js";
import { FIELD_COLUMNS, type Row, rowOf, rowsOf } from "./rows.js";
import { shapeOf } from "./structure.js";

/** For each operation of each parent, the fields that an extension adds or tightens, at any depth. */
export function additionTables(
  extension: Extension,
  catalog: Catalog,
  linker: Linker,
  parents: readonly string[] = extension.parents,
): string {
  return blocks(
    ...parents.flatMap((parent) => {
      const viewsByTable = new Map<string, string[]>();
      for (const addition of extension.additions.filter((one) => one.parent === parent)) {
        const printed = additionTable(addition, catalog, linker) ?? "";
        viewsByTable.set(printed, [...(viewsByTable.get(printed) ?? []), text(viewLabel(addition.view))]);
      }
      if (viewsByTable.size === 0) return [`It extends ${code(parent)}, which is not among these schemas.`];
      return [...viewsByTable].map(([printed, views]) => {
        const where = `the ${series(views, "and")} of ${code(parent)}`;
        return printed === "" ? `It adds no field to ${where}.` : blocks(`In ${where}:`, printed);
      });
    }),
  );
}

function additionTable(
  { base, extended, view }: Addition,
  catalog: Catalog,
  linker: Linker,
): string | undefined {
  const scope = catalog.scope(view, linker);
  const rows = addedRows(scope.lookup(base.key), scope.lookup(extended.key), scope, "", new Set());
  return rows.length > 0 ? table(FIELD_COLUMNS, rows) : undefined;
}

function addedRows(base: Schema, extended: Schema, scope: Scope, path: string, open: Set<string>): Row[] {
  const before = shapeOf(base, scope);
  const after = shapeOf(extended, scope);
  const identity = JSON.stringify([base, extended]);
  if (jsonEqual(base, extended) || open.has(identity)) return [];
  const within = new Set(open).add(identity);
  const prefix = path === "" ? "" : `${path}.`;
  const known = new Map(fieldsOf(before, scope).map((field) => [field.name, field]));
  const rows = fieldsOf(after, scope).flatMap((field) => {
    const old = known.get(field.name);
    if (!old) return rowsOf(field, scope, prefix);
    if (jsonEqual(old, field)) return [];
    const inner = addedRows(old.schema ?? true, field.schema ?? true, scope, prefix + field.name, within);
    if (inner.length > 0 && old.presence === field.presence) return inner;
    const row = rowOf(field, scope, prefix + field.name);
    return jsonEqual(row, rowOf(old, scope, prefix + field.name)) ? inner : [row, ...inner];
  });
  if (before.items === undefined || after.items === undefined) return rows;
  return [...rows, ...addedRows(before.items, after.items, scope, `${path}[]`, within)];
}
