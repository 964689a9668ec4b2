import { type DeclaredCapability, isNamed } from "@ucp/protocol/declarations/capabilities";
import { didYouMean } from "@ucp/protocol/json/nearest-name";
import { type Diagnostic, DiagnosticError, errorDiagnostic } from "../diagnostics/diagnostic.js";
import { type CapabilityList, listingFault, unknownRelease } from "../find/capability-list.js";
import { findCapability } from "../find/find-capability.js";
import { ANY_CAPABILITY, byName } from "../find/folder-search.js";
import type { Selection } from "../find/options.js";
import type { Workspace } from "../find/workspace.js";
import { isContainer, type Site, valueAt } from "../load/document.js";
import { declaredName, extensionPoints, shapesAt } from "../outline/capabilities.js";
import { CapabilityGraph, type Composition } from "./capability-graph.js";

const MAX_CAPABILITIES = 256;

export interface Compositions {
  /** One for each root that the payload might be. */
  readonly candidates: readonly Composition[];
  /** Declared capabilities that belong to no candidate because their schemas are not at hand. */
  readonly unchecked: readonly string[];
}

/** Composes each root capability of a listing that the selection leaves possible. */
export function compositionsOf(
  workspace: Workspace,
  declared: CapabilityList,
  selection: Selection,
): Compositions {
  const { capabilities: asked = [], op } = selection;
  const { infer = true, trace } = workspace.options;
  const listing = withAsked(workspace, declared, asked);
  const refuse = (code: string, message: string, remedy: string): DiagnosticError =>
    new DiagnosticError(listingFault(listing, "/ucp/capabilities", code, message, remedy));
  if (listing.capabilities.length > MAX_CAPABILITIES) {
    throw refuse(
      "too-large",
      `More than ${MAX_CAPABILITIES} capabilities are listed.`,
      "List the active ones.",
    );
  }
  if (listing.capabilities.length === 0) {
    if (infer) return { candidates: everyRoot(workspace, listing), unchecked: [] };
    throw refuse(
      "no-capabilities",
      "There are no capabilities in ucp.capabilities.",
      "List them, or add --schema.",
    );
  }
  const graph = new CapabilityGraph(workspace, listing);
  const counts = `${graph.roots.length} root, ${listing.capabilities.length - graph.roots.length} extensions`;
  trace?.("detect", `${listing.from} with ${listing.capabilities.length} capabilities (${counts})`);
  for (const entry of listing.capabilities) {
    trace?.(
      "detect",
      `  ${graph.roots.includes(entry) ? "root" : "ext"} ${entry.name} → ${entry.schema ?? "by name"}`,
    );
  }
  const chosen = graph.roots.filter(({ name }) => asked.some((one) => isNamed(name, one)));
  const roots = chosen.length > 0 ? chosen : graph.roots;
  if (!infer && roots.length > 1) throw multipleRoots(listing, roots);
  const loaded = roots.map((entry) => ({ entry, site: findCapability(workspace, listing, entry) }));
  const found = loaded.flatMap(({ entry, site }) => (site ? [{ entry, site }] : []));
  const missing = loaded.filter(({ site }) => !site).map(({ entry }) => entry);
  if (found.length === 0) {
    const names = missing.map(({ name }) => `"${name}"`).join(" or ");
    throw refuse("schema-unavailable", `The schema of ${names} is not at hand.`, remedyFor(missing[0]));
  }
  const serving = found.filter(({ site }) => serves(site, op));
  const possible = serving.length > 0 ? serving : found;
  // A payload that gives every schema URL describes itself fully, so it is held to the rule of one root.
  if (listing.from === "payload" && possible.length > 1 && possible.every(({ entry }) => entry.schema)) {
    throw multipleRoots(
      listing,
      possible.map(({ entry }) => entry),
    );
  }
  trace?.("compose", `composing schemas from ${listing.from} capabilities`);
  return {
    candidates: possible.map(({ entry, site }) => {
      const composition = graph.compose(entry.name, site);
      return { ...composition, unchecked: [...composition.unchecked, ...missing] };
    }),
    unchecked: graph.pruned,
  };
}

export function remedyFor(entry: DeclaredCapability | undefined): string {
  const orFetch = entry?.schema === undefined ? "" : ", or download it with --fetch";
  return `Give its schema with --extension PATH${orFetch}.`;
}

export function multipleRoots(listing: CapabilityList, roots: readonly { name: string }[]): DiagnosticError {
  const message = `There are multiple root capabilities: ${roots.map(({ name }) => name).join(", ")}.`;
  const remedy = 'Choose one with --capability NAME, or add the "extends" that an extension lacks.';
  return new DiagnosticError(listingFault(listing, "/ucp/capabilities", "multiple-roots", message, remedy));
}

/** Whether a capability has a body at all, and for a container, one for this operation. */
function serves(site: Site, op: string | undefined): boolean {
  return !isContainer(valueAt(site)) || shapesAt(site).some(({ view }) => op === undefined || view.op === op);
}

function everyRoot(workspace: Workspace, listing: CapabilityList): Composition[] {
  const roots = new Map<string, Composition>();
  for (const document of workspace.search(ANY_CAPABILITY)) {
    const name = declaredName(document);
    const root = { document, pointer: "" };
    if (name === undefined || roots.has(name) || !serves(root, undefined)) continue;
    if (isContainer(document.value) && extensionPoints(workspace.set, document).size > 0) continue;
    roots.set(name, { name, root, extensions: new Map(), unchecked: [] });
  }
  if (roots.size === 0) throw unknownRelease(listing, workspace.version);
  return [...roots.values()];
}

/** The listing, with the capabilities that the caller asked for and it lacks. */
export function withAsked(
  workspace: Workspace,
  listing: CapabilityList,
  asked: readonly string[],
): CapabilityList {
  const capabilities = [...listing.capabilities];
  for (const wanted of asked) {
    if (capabilities.some(({ name }) => isNamed(name, wanted))) continue;
    const names = new Set(
      [...workspace.search(byName(wanted))].flatMap((document) => declaredName(document) ?? []),
    );
    const [name] = names;
    if (name === undefined && !workspace.release) throw unknownRelease(listing, workspace.version);
    if (name === undefined || names.size > 1) {
      const known = [...workspace.search(ANY_CAPABILITY)].flatMap((document) => declaredName(document) ?? []);
      const hint = didYouMean(wanted, [...known, ...known.map((one) => byName(one).hint)]);
      const fault = name
        ? errorDiagnostic(
            "unknown-capability",
            `"${wanted}" could be ${[...names].join(" or ")}.`,
            "Write the full name.",
          )
        : errorDiagnostic(
            "unknown-capability",
            `No capability is named "${wanted}".`,
            hint + remedyFor(undefined),
          );
      throw new DiagnosticError(fault);
    }
    capabilities.push({ name, extends: [], pointer: "" });
  }
  return { ...listing, capabilities };
}

export function uncheckedWarning(listing: CapabilityList, entry: DeclaredCapability): Diagnostic {
  const message = `"${entry.name}" was not checked: its schema is not at hand.`;
  return {
    ...listingFault(listing, entry.pointer, "unchecked-extension", message, remedyFor(entry)),
    severity: "warning",
  };
}
