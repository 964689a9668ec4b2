import { isObject, type JsonObject, textOf } from "@ucp/protocol/json/value";
import { childOf, keyOf, type Site, valueAt } from "../load/document.js";
import type { SchemaSet } from "../load/schema-set.js";

/** An object in a service document. */
export interface ServiceNode {
  readonly site: Site;
  readonly value: JsonObject;
}

export function reportMalformed(set: SchemaSet, site: Site, message: string, remedy: string): undefined {
  set.reportAt(site, "invalid-service", message, remedy);
  return undefined;
}

/** The object at a site, looking through Reference Objects. `what` names it in a diagnostic. */
export function nodeAt(set: SchemaSet, start: Site, what: string): ServiceNode | undefined {
  const seen = new Set<string>();
  for (let site: Site | undefined = start; site; ) {
    const value = valueAt(site);
    if (!isObject(value)) {
      return reportMalformed(
        set,
        site,
        `This ${what} is not an object.`,
        "Write an object or a $ref to one.",
      );
    }
    if (typeof value.$ref !== "string") return { site, value };
    if (seen.has(keyOf(site))) {
      return reportMalformed(set, start, `This ${what} refers to itself.`, "Point the $ref at a definition.");
    }
    seen.add(keyOf(site));
    site = set.resolve(site, value.$ref);
  }
  return undefined;
}

/** The objects in a list, which may be absent. */
export function listedNodes(set: SchemaSet, site: Site, what: string): ServiceNode[] {
  const list = valueAt(site);
  if (list === undefined) return [];
  if (Array.isArray(list)) return list.flatMap((_, index) => nodeAt(set, childOf(site, index), what) ?? []);
  reportMalformed(set, site, "This is not a list.", `Write an array with one ${what} in each item.`);
  return [];
}

/** The objects in a map, which may be absent. */
export function keyedNodes(
  set: SchemaSet,
  site: Site,
  what: string,
  include: (key: string) => boolean = () => true,
): [string, ServiceNode][] {
  const map = valueAt(site);
  if (map === undefined) return [];
  if (!isObject(map)) {
    reportMalformed(set, site, "This is not a map.", `Write an object with one ${what} in each member.`);
    return [];
  }
  return Object.keys(map)
    .filter(include)
    .flatMap((key): [string, ServiceNode][] => {
      const node = nodeAt(set, childOf(site, key), what);
      return node ? [[key, node]] : [];
    });
}

export function nameOf(set: SchemaSet, { site, value }: ServiceNode, what: string): string | undefined {
  return textOf(value.name) || reportMalformed(set, site, `This ${what} has no name.`, 'Give it a "name".');
}
