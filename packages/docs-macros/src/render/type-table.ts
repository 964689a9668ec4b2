import { posix } from "node:path";
import { isObject, keyOf, type Site, type View, valueAt } from "@ucp/core";
import type { Catalog } from "../catalog.js";
import { blocks, text } from "../markdown.js";
import { fieldTable, type TableOptions } from "../tables/field-table.js";
import { defaultView } from "./find-schema.js";
import type { MacroContext } from "./macro.js";

/** The table of a named schema, which links to that schema may then lead to. */
export function tableAt(
  site: Site,
  view: View | undefined,
  context: MacroContext,
  options: TableOptions,
): string {
  const { catalog, linker, printed } = context;
  const type = catalog.typeAt(keyOf(site), view ?? defaultView(site, catalog));
  const scope = catalog.scope(type.view, linker);
  const identity = `${type.name} ${options.description} ${keyOf(site)}`;
  const table = printed.get(identity) ?? fieldTable(scope.lookup(keyOf(site)), scope, options);
  printed.set(identity, table);
  return blocks(context.show(type), table);
}

export function titleAt(site: Site, catalog: Catalog): string {
  const value = valueAt(site);
  if (isObject(value) && typeof value.title === "string") return text(value.title);
  return catalog.definitionsAt(keyOf(site))[0]?.thing ?? text(posix.basename(site.pointer));
}
