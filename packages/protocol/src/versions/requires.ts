import type { Issue } from "../json/issue.js";
import { Node } from "../json/node.js";
import { whyNotADate } from "./releases.js";

/** What is read from an extension's schema. A generated extension has this shape too. */
export interface ExtensionRequirements {
  readonly name: string;
  /** Without it, the requirements hold for every version of the extension. */
  readonly version?: string | undefined;
  readonly requires?: object | undefined;
}

/** One range in a `requires`: on a capability, or without one on the protocol. */
export interface Requirement {
  readonly capability?: string;
  readonly range: Node;
}

export function requirementsIn(requires: Node): Requirement[] {
  const ranges = requires.at("capabilities").members();
  const named = ranges.map((range) => ({ capability: String(range.key), range }));
  return [{ range: requires.at("protocol") }, ...named].filter(({ range }) => range.exists);
}

/** A range has a `min` date, and may have a `max`. */
export function rangeIssues(range: Node): Issue[] {
  if (!range.at("min").exists)
    return [range.issue("required", 'A version constraint must be an object with a "min".')];
  return [range.at("min"), range.at("max")].flatMap((bound) => {
    const message = bound.exists && whyNotADate(bound.value);
    return message ? [bound.issue("format", message)] : [];
  });
}

/** A range on an inactive capability binds nothing, since an extension needs only one of its parents. */
export function admits(range: Node, version: string | undefined): boolean {
  if (version === undefined) return true;
  return version >= (range.at("min").text ?? version) && version <= (range.at("max").text ?? version);
}

export function meetsRequirements(
  { requires }: ExtensionRequirements,
  protocol: string,
  activeVersion: (capability: string) => string | undefined,
): boolean {
  return requirementsIn(new Node(requires)).every(({ capability, range }) =>
    admits(range, capability === undefined ? protocol : activeVersion(capability)),
  );
}
