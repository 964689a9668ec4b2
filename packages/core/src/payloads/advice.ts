import { MAX_ISSUES } from "@ucp/protocol/json/issue";
import { checkRequestRules, checkResponseRules } from "@ucp/protocol/rules/check-rules";
import type { Composition } from "../compose/capability-graph.js";
import { ANY_CAPABILITY } from "../find/folder-search.js";
import type { Workspace } from "../find/workspace.js";
import { keyOf, type Site } from "../load/document.js";
import { quietly } from "../load/quietly.js";
import { declaredName, extensionEntryFor, extensionPoints } from "../outline/capabilities.js";
import { Projection } from "../project/projection.js";
import type { View } from "../project/view.js";
import type { Issue } from "../validate/index.js";
import { PatternTimeout } from "../validate/patterns/safe-pattern.js";
import { FieldChecker } from "../validate/unknown-fields.js";

/** The rules know an operation by its name in the service documents. */
const OPERATIONS: Readonly<Record<string, string>> = {
  search: "search_catalog",
  complete: "complete_checkout",
};

/** Finds what is wrong with a payload that its schemas accept. */
export class Adviser {
  readonly #fields: FieldChecker;
  #undeclared: [name: string, entry: Site][] | undefined;

  constructor(
    readonly workspace: Workspace,
    readonly composition: Composition,
    readonly view: View,
    readonly entries: readonly Site[],
  ) {
    this.#fields = new FieldChecker(new Projection(workspace.set, view).lookup, {
      formats: false,
      strict: true,
    });
  }

  issuesOf(value: unknown): Issue[] {
    const { workspace, view } = this;
    const { version } = workspace;
    const broken =
      view.direction === "response"
        ? checkResponseRules(value, { version })
        : checkRequestRules(value, { version, operation: OPERATIONS[view.op] ?? view.op });
    const issues = broken.map((issue) => ({ ...issue, path: [...issue.path] }));
    try {
      issues.push(...quietly(workspace.set, () => workspace.offline(() => this.#undeclaredFields(value))));
    } catch (thrown) {
      if (!(thrown instanceof PatternTimeout)) throw thrown;
    }
    return issues.slice(0, MAX_ISSUES);
  }

  /** A field is an extension's if it is unknown without that extension, and known with it. */
  #undeclaredFields(value: unknown): Issue[] {
    const unknownTo = (entries: readonly Site[]): Issue[] =>
      this.#fields.issuesOf({ allOf: entries.map((site) => ({ $ref: keyOf(site) })) }, value);
    const unknown = unknownTo(this.entries).filter(({ code }) => code === "unknown_field");
    if (unknown.length === 0) return [];
    this.#undeclared ??= this.#findUndeclared();
    const owners = this.#undeclared.map(([name, entry]) => {
      const left = unknownTo([...this.entries, entry]);
      return {
        name,
        isCut: left.length >= MAX_ISSUES,
        left: new Set(left.map(({ path }) => path.join("/"))),
      };
    });
    return unknown.flatMap(({ path }) => {
      const owner = owners.find(({ left, isCut }) => !isCut && !left.has(path.join("/")));
      if (!owner) return [];
      const message = `"${path.at(-1)}" belongs to ${owner.name}, which is not declared, so it was not checked.`;
      return { path, code: "undeclared_extension", message };
    });
  }

  #findUndeclared(): [string, Site][] {
    const { set } = this.workspace;
    const { name: parent, root, extensions } = this.composition;
    const found = new Map<string, Site>();
    for (const document of this.workspace.search(ANY_CAPABILITY)) {
      const name = declaredName(document);
      if (name === undefined || extensions.has(name) || found.has(name)) continue;
      const point = extensionPoints(set, document).get(parent);
      const entry = point && extensionEntryFor(set, point, root, this.view);
      if (entry) found.set(name, entry);
    }
    return [...found];
  }
}
