import { compareText } from "@ucp/protocol/json/value";
import { keyOf, type Site } from "../load/document.js";
import { isPublished } from "../load/published.js";
import { declaredName } from "../outline/capabilities.js";
import { camelCase, candidateNames } from "./names.js";

export interface Claimant {
  readonly site: Site;
  /** The names that it would export if it were called `thing`. */
  namesFor(thing: string): string[];
}

/**
 * Gives each schema the shortest of its candidate names whose exports are all free.
 * Shipped schemas choose first, and then their copies, so that adding an extension or a service renames nothing.
 */
export function claimNames<T extends Claimant>(
  claimants: readonly T[],
  reserved: Iterable<string>,
  candidatesOf: (site: Site) => string[] = candidateNames,
): Map<T, string> {
  const taken = new Set([...reserved].map(camelCase));
  const things = new Map<T, string>();
  const ranked = claimants.map((claimant) => ({ claimant, rank: rankOf(claimant.site) }));
  ranked.sort((left, right) => compareText(left.rank, right.rank));
  for (const { claimant } of ranked) {
    const exportsOf = (thing: string): string[] => claimant.namesFor(thing).map(camelCase);
    const isFree = (thing: string): boolean => !exportsOf(thing).some((name) => taken.has(name));
    const candidates = candidatesOf(claimant.site);
    let thing = candidates.find(isFree) ?? candidates.at(-1) ?? "";
    // Only keys that differ in nothing but punctuation or case come this far.
    while (!isFree(thing)) thing += "_";
    for (const name of exportsOf(thing)) taken.add(name);
    things.set(claimant, thing);
  }
  return things;
}

function rankOf(site: Site): string {
  const { document, pointer } = site;
  const isCapability = pointer === "" && declaredName(document) !== undefined;
  const depth = String(document.path.split("/").length).padStart(3, "0");
  return [
    Number(!document.release),
    Number(!isPublished(document)),
    Number(!isCapability),
    Number(pointer !== ""),
    depth,
    keyOf(site),
  ].join(" ");
}
