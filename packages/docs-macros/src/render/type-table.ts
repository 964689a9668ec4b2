import { posix } from "node:path";
import { isObject, keyOf, type Site, type View, valueAt, viewKey } from "@ucp/core";
import type { Catalog } from "../catalog.js";
import { blocks, text } from "../markdown.js";
import { fieldTable, type TableOptions } from "../tables/field-table.js";
import { defaultView } from "./find-schema.js";
import type { MacroContext } from "./macro.js";

/** The table of a named schema, which links to that schema may then lead to. With no view it covers them all. */
export function tableAt(
  site: Site,
  view: View | undefined,
  context: MacroContext,
  options: TableOptions,
): string {
  const { catalog, linker, printed } = context;
  const type = catalog.typeAt(keyOf(site), view ?? defaultView(site, catalog));
  const scope = view ? catalog.scope(view, linker) : catalog.scopeOf(type, linker);
  const identity = `${type.name} ${options.description} ${view === undefined} ${keyOf(site)}`;
  const others = (view ? [] : otherViews(site, type.view, catalog)).map((other) => {
    const otherScope = catalog.scope(other, linker);
    return { view: other, schema: otherScope.lookup(keyOf(site)), scope: otherScope };
  });
  const table = printed.get(identity) ?? fieldTable(scope.lookup(keyOf(site)), scope, { ...options, others });
  printed.set(identity, table);
  return blocks(context.show(type), table);
}

/** The views to set a response against. A schema that only ever is a request has none. */
function otherViews(site: Site, shown: View, catalog: Catalog): View[] {
  if (shown.direction === "request") return [];
  return catalog.viewsAt(keyOf(site), true).filter((view) => viewKey(view) !== viewKey(shown));
}

export function titleAt(site: Site, catalog: Catalog): string {
  const value = valueAt(site);
  if (isObject(value) && typeof value.title === "string") return text(value.title);
  return catalog.definitionsAt(keyOf(site))[0]?.thing ?? text(posix.basename(site.pointer));
}
