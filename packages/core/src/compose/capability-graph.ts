import type { DeclaredCapability } from "@ucp/protocol/declarations/capabilities";
import { descendantsOf, orphansAmong } from "@ucp/protocol/declarations/extends";
import { idleExtension } from "@ucp/protocol/profiles/findings";
import { type Diagnostic, DiagnosticError } from "../diagnostics/diagnostic.js";
import { type CapabilityList, findingIn, listingFault } from "../find/capability-list.js";
import { checkAuthority, findCapability, findLocally } from "../find/find-capability.js";
import type { Workspace } from "../find/workspace.js";
import { childOf, rootOf, type Site, valueAt } from "../load/document.js";
import { extensionPoints } from "../outline/capabilities.js";
import { checkMirrorsShapes } from "./check-mirrors-shapes.js";
import { checkRequires } from "./check-requires.js";

/** One root capability and the extensions that apply to it. */
export interface Composition {
  readonly name: string;
  readonly root: Site;
  /** The definition through which each extension adds to the root. */
  readonly extensions: ReadonlyMap<string, Site>;
  readonly unchecked: readonly DeclaredCapability[];
}

/** The `extends` edges of a listing. Building it enforces authority binding and the graph rules. */
export class CapabilityGraph {
  readonly roots: DeclaredCapability[];
  readonly #parents = new Map<string, readonly string[]>();
  /** Extensions that lead to no root, where that is no error. */
  readonly #pruned: DeclaredCapability[] = [];

  constructor(
    readonly workspace: Workspace,
    readonly listing: CapabilityList,
  ) {
    checkAuthority(listing);
    const { capabilities } = listing;
    for (const entry of capabilities) this.#parents.set(entry.name, this.#parentsOf(entry));
    this.roots = capabilities.filter(({ name }) => this.#parents.get(name)?.length === 0);
    if (this.roots.length === 0) {
      const message = "There is no root capability: every one listed extends another.";
      throw new DiagnosticError(
        listingFault(listing, "/ucp/capabilities", "no-root", message, "List the parent too."),
      );
    }
    const orphans = orphansAmong(this.#parents);
    const mayPrune = listing.from === "profile" && workspace.options.infer !== false;
    for (const entry of capabilities.filter(({ name }) => orphans.includes(name))) {
      const fault = this.#orphanFault(entry);
      if (!mayPrune && entry.extends.length > 0) throw new DiagnosticError(fault);
      workspace.set.report({ ...fault, severity: "warning", message: `${fault.message} It is not checked.` });
      this.#pruned.push(entry);
    }
  }

  compose(name: string, root: Site): Composition {
    const { workspace, listing } = this;
    const family = descendantsOf([name], this.#parents);
    const extensions = new Map<string, Site>();
    const unchecked: DeclaredCapability[] = [];
    for (const entry of listing.capabilities) {
      if (entry.name === name || !family.has(entry.name)) continue;
      const schema = findCapability(workspace, listing, entry);
      if (!schema) {
        unchecked.push(entry);
        continue;
      }
      checkRequires(workspace, listing, entry.name, schema);
      const parents = [name, ...entry.extends.filter((parent) => family.has(parent))];
      const point = parents.map((parent) => this.#pointOf(schema, parent)).find(Boolean);
      if (point) {
        checkMirrorsShapes(workspace, entry.name, point, root);
        extensions.set(entry.name, point);
      } else if (this.#isOverclaimed(schema)) {
        workspace.set.report(findingIn(listing, idleExtension(entry, name)));
      } else {
        const message = `Extension "${entry.name}" is missing a $defs entry for "${name}".`;
        const remedy = `Put what it adds under $defs["${name}"], or correct its "extends".`;
        workspace.set.reportAt(rootOf(schema.document), "missing-extension-point", message, remedy);
      }
    }
    return { name, root, extensions, unchecked };
  }

  get pruned(): string[] {
    return this.#pruned.map(({ name }) => name);
  }

  /** Whether the mistake is in the declaration, since the schema is a sound extension of something else. */
  #isOverclaimed({ document }: Site): boolean {
    const { set, options } = this.workspace;
    const isOthers = this.listing.from === "profile" || document.release !== undefined;
    return options.infer !== false && isOthers && extensionPoints(set, document).size > 0;
  }

  #pointOf({ document }: Site, parent: string): Site | undefined {
    const keyed = childOf(rootOf(document), "$defs", parent);
    return valueAt(keyed) === undefined ? extensionPoints(this.workspace.set, document).get(parent) : keyed;
  }

  /** Responses seldom repeat `extends`, so where it is absent the schema says what it extends. */
  #parentsOf(entry: DeclaredCapability): readonly string[] {
    const { workspace, listing } = this;
    const isTakenAtItsWord = workspace.options.infer === false && entry.schema !== undefined;
    if (entry.extends.length > 0 || isTakenAtItsWord) return entry.extends;
    const schema = findLocally(workspace, listing, entry);
    const value = schema && (valueAt(schema) as { properties?: unknown });
    if (!schema || value?.properties !== undefined) return [];
    return [...extensionPoints(workspace.set, schema.document).keys()].filter((name) => name !== entry.name);
  }

  #orphanFault({ name, pointer }: DeclaredCapability): Diagnostic {
    const parents = this.#parents.get(name) ?? [];
    const [code, problem] = parents.some((parent) => this.#parents.has(parent))
      ? ["orphan-extension", "does not connect to a root capability"]
      : [
          "unknown-parent",
          `has an unknown parent: ${parents.map((parent) => `"${parent}"`).join(" or ")} is not listed`,
        ];
    const remedy = 'List a capability that it extends, or correct its "extends".';
    return listingFault(this.listing, `${pointer}/extends`, code, `Extension "${name}" ${problem}.`, remedy);
  }
}
