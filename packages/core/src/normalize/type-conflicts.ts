import {
  forEachSubschema,
  type JsonType,
  type Lookup,
  refsOf,
  type Schema,
  type SchemaObject,
  typesOf,
} from "@ucp/standalone/json-schema/schema";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { definitionsAt, keyOf, placeOf, type Site } from "../load/document.js";
import { quietly } from "../load/quietly.js";
import type { SchemaSet } from "../load/schema-set.js";
import { originOf } from "../project/origin.js";
import { Projection } from "../project/projection.js";
import type { View } from "../project/view.js";
import { conjunctsOf } from "./flatten.js";
import { mergeValueKeywords } from "./merge-values.js";

export interface ConflictSearch {
  readonly view: View;
  readonly severity: Diagnostic["severity"];
  /** Whether to look into other files. */
  readonly followsFiles: boolean;
}

/** Reports each field to which the branches of an `allOf` give types that exclude each other. */
export function reportTypeConflicts(
  set: SchemaSet,
  root: Site,
  { view, severity, followsFiles }: ConflictSearch,
): void {
  const projection = new Projection(set, view);
  const lookup: Lookup = (key) =>
    followsFiles || set.siteOf(key)?.document === root.document
      ? quietly(set, () => projection.lookup(key))
      : true;
  const visit = (schema: Schema): void => {
    if (typeof schema === "boolean") return;
    for (const conflict of conflictsIn(schema, lookup)) set.report({ ...conflict, severity });
    forEachSubschema(schema, visit);
  };
  const within = (site: Site): Site[] => [site, ...definitionsAt(site).flatMap(within)];
  const keys = new Set(within(root).map(keyOf));
  for (const key of keys) {
    visit(lookup(key));
    refsOf(lookup(key), keys);
  }
}

function* conflictsIn(schema: SchemaObject, lookup: Lookup): Generator<Omit<Diagnostic, "severity">> {
  if (!schema.allOf && !(schema.$ref !== undefined && schema.properties)) return;
  const held = new Map<string, JsonType[]>();
  for (const { properties = {} } of conjunctsOf(schema, lookup) || []) {
    for (const [name, field] of Object.entries(properties)) {
      const type = (conjunctsOf(field, lookup) || []).map(typesOf).findLast(Boolean);
      const site = originOf(field);
      if (!type || !site) continue;
      const earlier = held.get(name) ?? type;
      const merged: SchemaObject = { type: earlier };
      if (mergeValueKeywords(merged, { type })) held.set(name, typesOf(merged) ?? type);
      else {
        yield {
          code: "type-conflict",
          message: `Type conflict: "${name}" is ${earlier.join(" or ")} in one branch and ${type.join(" or ")} here, so no payload can hold it.`,
          remedy: "Composition can only narrow. Agree with the base, or use a field of your own.",
          place: placeOf(site),
        };
      }
    }
  }
}
