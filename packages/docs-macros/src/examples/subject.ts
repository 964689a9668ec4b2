import {
  definitionsAt,
  flatten,
  getMember,
  isContainer,
  isObject,
  type Json,
  type Lookup,
  type Model,
  nearestName,
  parsePointer,
  rootOf,
  type Schema,
  type Site,
  setMember,
  shapesAt,
  valueAt,
  viewKey,
} from "@ucp/core";
import { memberSchemas } from "@ucp/core/sample";
import { toJsonPath } from "@ucp/protocol/json-path/format";
import { answersTo, chooseDocument, namesOf, schemaDocuments } from "../find-document.js";
import { fail, failUnknown } from "../page.js";
import type { Annotation, Path } from "./blocks.js";
import { ELIDED } from "./example-text.js";

/** The schema that an annotation names. */
export function siteFor(
  { schema, def, op, direction }: Annotation,
  model: Model,
  operations: string[],
): Site {
  const documents = schemaDocuments(model.set);
  const matches = documents.filter((document) => answersTo(document, schema));
  const root = rootOf(
    chooseDocument(matches, schema) ?? failUnknown("schema", schema, namesOf(documents, schema)),
  );
  // An operation that no schema mentions is lawful, so only a likely slip of the pen is refused.
  if (!operations.includes(op) && nearestName(op, operations)) failUnknown("operation", op, operations);
  const definitions = new Map(
    definitionsAt(root).map((site) => [parsePointer(site.pointer).slice(1).join("/"), site]),
  );
  if (def !== undefined) {
    const site = definitions.get(def) ?? failUnknown("definition", def, definitions.keys(), schema);
    return isContainer(valueAt(site)) ? shapeAt(site, viewKey({ op, direction }), def) : site;
  }
  return isContainer(valueAt(root)) ? shapeAt(root, viewKey({ op, direction }), schema) : root;
}

function shapeAt(container: Site, wanted: string, name: string): Site {
  const shapes = new Map(shapesAt(container).map(({ view, site }) => [viewKey(view), site]));
  if (shapes.size > 0) return shapes.get(wanted) ?? failUnknown("operation", wanted, shapes.keys(), name);
  const names = definitionsAt(container).map(({ pointer }) => parsePointer(pointer).slice(1).join("/"));
  const message = `"${name}" only holds definitions, and by itself accepts anything.`;
  return fail("invalid-annotation", message, `Add def=NAME, with one of ${names.join(", ")}.`);
}

export function valueAtPath(root: Json, path: Path): Json | undefined {
  return path.reduce<Json | undefined>((value, step) => {
    if (typeof step === "number") return Array.isArray(value) ? value[step] : undefined;
    return isObject(value) ? getMember(value, step) : undefined;
  }, root);
}

/** Puts an example at its target in a scaffold. What no scaffold supplies is added to `open`. */
export function embed(example: Json, path: Path, scaffold: Json | undefined, open: Set<Json>): Json {
  const [step, ...rest] = path;
  if (step === undefined) return example;
  const inner = embed(example, rest, valueAtPath(scaffold ?? null, [step]), open);
  if (typeof step === "number") {
    const items = Array.isArray(scaffold) ? [...scaffold] : Array<Json>(step + 2).fill(ELIDED);
    while (items.length < step) items.push(ELIDED);
    items[step] = inner;
    return items;
  }
  const holder = isObject(scaffold) ? { ...scaffold } : {};
  if (!isObject(scaffold)) open.add(holder);
  setMember(holder, step, inner);
  return holder;
}

/** Whether the schema says anything about the target. A near miss of a field's name is refused. */
export function declaresTarget(schema: Schema, target: Path, lookup: Lookup): boolean {
  let flat = flatten(schema, lookup) || {};
  for (const step of target) {
    const applied =
      typeof step === "number" ? [flat.prefixItems?.[step] ?? flat.items ?? true] : memberSchemas(flat, step);
    if (applied.every((one) => one === true)) {
      const names = Object.keys(flat.properties ?? {});
      if (names.includes(String(step))) return true;
      if (nearestName(String(step), names)) failUnknown("field", String(step), names, toJsonPath(target));
      return Boolean(flat.oneOf ?? flat.anyOf ?? flat.allOf ?? flat.if);
    }
    flat = flatten({ allOf: applied }, lookup) || {};
  }
  return true;
}
