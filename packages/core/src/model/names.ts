import { parsePointer } from "@ucp/protocol/json/pointer";
import { childOf, type Document, type Site, valueAt } from "../load/document.js";
import { declaredName, lastSegment } from "../outline/capabilities.js";
import { wordsOf } from "../outline/words.js";
import { RESPONSE, type View } from "../project/view.js";

const FORMAT_WORDS = new Set(["schema", "openapi", "openrpc"]);
const STRUCTURAL_STEPS = new Set(["$defs", "definitions", "properties", "components", "schemas", "schema"]);

/** A valid identifier in every language that we print. */
export function pascalCase(text: string): string {
  const name = wordsOf(text)
    .map((word) => word.charAt(0).toUpperCase() + word.slice(1))
    .join("");
  return /^\p{L}/u.test(name) ? name : `Schema${name}`;
}

/** The name of a type's validator: `CheckoutResponse` gives `checkoutResponse`, `URLList` gives `urlList`. */
export function camelCase(text: string): string {
  const name = /^\p{L}[\p{L}\p{N}_]*$/u.test(text) && !/^\p{Ll}/u.test(text) ? text : pascalCase(text);
  return name.replace(/^\p{Lu}+?(?=\p{Lu}\p{Ll}|\P{Lu}|$)/u, (initial) => initial.toLowerCase());
}

/** `Checkout` in the create request is `CheckoutCreateRequest`. */
export function nameInView(thing: string, { direction, op }: View): string {
  if (direction === "request") return `${thing.replace(/(?<=.)Request$/, "")}${pascalCase(op)}Request`;
  return `${thing.replace(/(?<=.)Response$/, "")}${op === RESPONSE.op ? "" : pascalCase(op)}Response`;
}

/** The names that a schema could take, shortest first. They depend only on where it is defined. */
export function candidateNames(site: Site, stem: string[] = fileWords(site.document)): string[] {
  const { document } = site;
  const folders = document.path.split("/").filter((part) => part !== "..");
  folders.pop();
  const steps = namingSteps(site);
  const ownName = declaredName(document);
  const short = steps.map((step) => (ownName === undefined ? step : shortKey(step, ownName)));
  const local = short.map(wordsOf).reduce(joinWords, stem).join(" ");
  const spelledOut = [...stem, ...steps].join(" ");
  const qualified = (name: string): string[] =>
    folders.map((_, index) => [...folders.slice(-1 - index), name].join(" "));
  // A key such as "LineItem" is already the name that its author chose for the type.
  const chosen = steps.length === 1 ? steps.filter((step) => /^\p{Lu}/u.test(step)) : [];
  return [
    ...new Set([...chosen, local, ...qualified(local), spelledOut, ...qualified(spelledOut)].map(pascalCase)),
  ];
}

function fileWords({ path }: Document): string[] {
  const parts = path.replace(/^.*\/|\.(json|ya?ml)$/gi, "").split(".");
  const telling = parts.filter((part) => !FORMAT_WORDS.has(part));
  return wordsOf((telling.length > 0 ? telling : parts).join(" "));
}

/** Better names for a schema in a file such as `schema.json`, from its document's `name`. Otherwise none. */
export function declaredNames(site: Site): string[] {
  const name = declaredName(site.document);
  if (name === undefined || !fileWords(site.document).every((word) => FORMAT_WORDS.has(word))) return [];
  const stem = wordsOf(lastSegment(name));
  const [local = "", ...others] = candidateNames(site, stem);
  return [local, `${local}Definition`, ...others];
}

/** A branch of a union has no key of its own, so it goes by the definition that it builds on. */
function namingSteps(site: Site): string[] {
  const steps = parsePointer(site.pointer).filter((step, index, all) => !isStructural(step, index, all));
  const ref = valueAt(childOf(site, "allOf", 0, "$ref"));
  const base = typeof ref === "string" ? /#.*\/([^/]+)$/.exec(ref)?.[1] : undefined;
  return base !== undefined && /\/(oneOf|anyOf)\/\d+$/.test(site.pointer)
    ? [...steps.slice(0, -2), base]
    : steps;
}

/** A keyword on the way to a schema, as opposed to a member that happens to have the same name. */
function isStructural(step: string, index: number, steps: readonly string[]): boolean {
  const before = steps[index - 1];
  return (
    STRUCTURAL_STEPS.has(step) &&
    (before === undefined || before === "components" || !STRUCTURAL_STEPS.has(before))
  );
}

/** `dev.ucp.shopping.catalog.search` is an authority, a service and then the capability: "catalog search". */
function shortKey(key: string, ownName: string): string {
  if (key === ownName) return "";
  const segments = key.split(".");
  return segments.slice(Math.min(3, segments.length - 1)).join(" ");
}

/** Joins without repeating: "catalog search" and "search request" give "catalog search request". */
function joinWords(left: string[], right: string[]): string[] {
  const text = (words: string[]): string => ` ${words.join(" ").toLowerCase()} `;
  if (text(right).includes(text(left))) return right;
  for (let shared = Math.min(left.length, right.length); shared > 0; shared--) {
    if (text(left.slice(-shared)) === text(right.slice(0, shared))) return [...left, ...right.slice(shared)];
  }
  return [...left, ...right];
}
