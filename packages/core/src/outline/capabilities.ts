import { parsePointer } from "@ucp/protocol/json/pointer";
import { isObject } from "@ucp/protocol/json/value";
import { isSchemaObject } from "@ucp/standalone/json-schema/schema";
import {
  childOf,
  type Document,
  definitionsAt,
  isContainer,
  isNamespace,
  keyOf,
  rootOf,
  type Site,
  valueAt,
} from "../load/document.js";
import type { SchemaSet } from "../load/schema-set.js";
import { type View, viewKey, viewOfShape } from "../project/view.js";

/** The reverse-domain `name` of a capability, extension or handler schema. */
export function declaredName({ value, kind }: Document): string | undefined {
  return kind === "schema" && isObject(value) && typeof value.name === "string" && value.name.includes(".")
    ? value.name
    : undefined;
}

export function lastSegment(name: string): string {
  return name.slice(name.lastIndexOf(".") + 1);
}

/** A container's `{op}_{direction}` definitions. */
export function shapesAt(site: Site): { view: View; site: Site }[] {
  if (!isContainer(valueAt(site))) return [];
  return definitionsAt(site).flatMap((shape) => {
    const steps = parsePointer(shape.pointer.slice(site.pointer.length));
    const view = steps.length === 2 ? viewOfShape(steps[1] ?? "") : undefined;
    return view ? [{ view, site: shape }] : [];
  });
}

/** The schema that a capability gives for a view: itself, or a container's shape if it has that one. */
export function entryFor(site: Site, view: View): Site | undefined {
  if (!isContainer(valueAt(site))) return site;
  return shapesAt(site).find((shape) => viewKey(shape.view) === viewKey(view))?.site;
}

/**
 * The definitions through which a document extends others, by the name of the parent capability.
 * They are keyed by that name or, in the older spelling, by any key on an `allOf` of the parent.
 */
export function extensionPoints(set: SchemaSet, document: Document): Map<string, Site> {
  const points = new Map<string, Site>();
  const { value } = document;
  if (document.kind !== "schema" || !isObject(value) || !isObject(value.$defs)) return points;
  const ownName = declaredName(document);
  for (const [key, definition] of Object.entries(value.$defs)) {
    if (key === ownName || isNamespace(definition)) continue;
    const site = childOf(rootOf(document), "$defs", key);
    if (key.includes(".")) {
      if (ownName !== undefined || basesOf(set, site).some((base) => declaredName(base.document) === key)) {
        points.set(key, site);
      }
      continue;
    }
    for (const base of ownName === undefined ? [] : basesOf(set, site)) {
      const parent = base.pointer === "" ? declaredName(base.document) : undefined;
      if (parent === undefined || parent === ownName || Object.hasOwn(value.$defs, parent)) continue;
      if (key === lastSegment(parent) || !points.has(parent)) points.set(parent, site);
    }
  }
  return points;
}

/**
 * What an extension point adds to one view of its parent, if anything.
 * On a container it either mirrors the shapes under its own `$defs`, or builds on the shapes that it extends.
 */
export function extensionEntryFor(set: SchemaSet, point: Site, parent: Site, view: View): Site | undefined {
  if (isContainer(valueAt(point))) return entryFor(point, view);
  if (!isContainer(valueAt(parent))) return point;
  const shape = entryFor(parent, view);
  if (!shape) return undefined;
  const extendsShape = (site: Site): boolean =>
    basesOf(set, site).some((base) => keyOf(base) === keyOf(shape));
  if (extendsShape(point)) return point;
  return [...branchesOf(point, "oneOf"), ...branchesOf(point, "anyOf")].find(extendsShape);
}

function branchesOf(site: Site, keyword: string): Site[] {
  const branches = valueAt(childOf(site, keyword));
  return Array.isArray(branches) ? branches.map((_, index) => childOf(site, keyword, index)) : [];
}

/** Everything that a schema builds on through `$ref` and `allOf`. */
export function basesOf(set: SchemaSet, site: Site, seen: Set<string> = new Set()): Site[] {
  const schema = valueAt(site);
  if (!isSchemaObject(schema) || seen.has(keyOf(site))) return [];
  seen.add(keyOf(site));
  const target = typeof schema.$ref === "string" ? set.resolve(site, schema.$ref) : undefined;
  const direct = target ? [target] : [];
  return [
    ...direct,
    ...[...direct, ...branchesOf(site, "allOf")].flatMap((part) => basesOf(set, part, seen)),
  ];
}
