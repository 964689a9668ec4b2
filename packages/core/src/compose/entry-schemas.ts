import { didYouMean } from "@ucp/protocol/json/nearest-name";
import { parsePointer } from "@ucp/protocol/json/pointer";
import { DiagnosticError, errorDiagnostic } from "../diagnostics/diagnostic.js";
import { childOf, definitionsAt, isNamespace, keyOf, type Site, valueAt } from "../load/document.js";
import type { SchemaSet } from "../load/schema-set.js";
import { basesOf, entryFor, extensionEntryFor, shapesAt } from "../outline/capabilities.js";
import { type View, viewKey, viewOfShape } from "../project/view.js";
import type { Composition } from "./capability-graph.js";

/** The definition that `--def` names: a key of `$defs`, or a path such as `com.example.pay/business_schema`. */
export function definitionNamed(schema: Site, name: string): Site {
  const all = definitionsAt(schema);
  const pathOf = ({ pointer }: Site): string[] => parsePointer(pointer.slice(schema.pointer.length)).slice(1);
  const exact = all.find((site) => pathOf(site).join("/") === name);
  const nested = all.filter((site) => pathOf(site).at(-1) === name);
  const found = exact ?? (nested.length === 1 ? nested[0] : undefined);
  if (found) return found;
  const names = all.map((site) => pathOf(site).join("/"));
  const problem = isNamespace(valueAt(childOf(schema, "$defs", name)))
    ? "only groups other schemas"
    : "is not in $defs";
  const remedy = `${didYouMean(name, names)}${choices("--def", names)}`;
  throw new DiagnosticError(
    errorDiagnostic("unknown-definition", `"${name}" ${problem}.`, remedy, { file: schema.document.file }),
  );
}

/** The schema to validate with. A container without the shape is an error, since its root accepts anything. */
export function entryOf(schema: Site, view: View, def: string | undefined): Site {
  const entry = def === undefined ? entryFor(schema, view) : definitionNamed(schema, def);
  if (entry) return entry;
  const shapes = shapesAt(schema).map((shape) => `--op ${shape.view.op} --${shape.view.direction}`);
  const names = definitionsAt(schema).map(({ pointer }) => parsePointer(pointer).at(-1) ?? "");
  const message = `This schema keeps its shapes under $defs, and has no "${viewKey(view)}".`;
  const remedy =
    shapes.length > 0 ? `Use one of ${shapes.join(", ")}; or --def NAME.` : choices("--def", names);
  throw new DiagnosticError(
    errorDiagnostic("unknown-shape", message, remedy, { file: schema.document.file }),
  );
}

/** The schemas that a payload must satisfy. The root is left out if an extension already builds on it. */
export function entriesOf(
  set: SchemaSet,
  { root, extensions }: Composition,
  view: View,
  def?: string,
): Site[] {
  const base = entryOf(root, view, def);
  const shape = def === undefined ? view : viewOfShape(def);
  if (!shape) return [base];
  const added = [...extensions.values()].flatMap((point) => extensionEntryFor(set, point, root, shape) ?? []);
  const isIncluded = added.some((site) => basesOf(set, site).some((one) => keyOf(one) === keyOf(base)));
  return isIncluded ? added : [base, ...added];
}

function choices(flag: string, names: readonly string[]): string {
  if (names.length === 0) return "The schema has no definitions.";
  const more = names.length > 20 ? `, and ${names.length - 20} more` : "";
  return `Give ${flag} one of ${names.slice(0, 20).join(", ")}${more}.`;
}
