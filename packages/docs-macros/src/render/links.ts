import { posix } from "node:path";
import type { OutputFile } from "@ucp/core";
import type { Catalog, Linker, NamedType } from "../catalog.js";
import { anchor, blocks, heading } from "../markdown.js";
import { fieldTable } from "../tables/field-table.js";

/** Brackets an address until all pages are expanded. Tables hold no control character of a user's. */
const MARK = "\u0000";

/** Where each type is shown, and so where the links to it go. */
export class Links {
  readonly #linked = new Map<string, NamedType>();
  readonly #pagesByType = new Map<string, Set<string>>();
  readonly #tableCounts = new Map<string, number>();

  readonly linker: Linker = (type) => {
    if (!this.#linked.has(type.name)) this.#linked.set(type.name, type);
    return MARK + type.name + MARK;
  };

  show({ name }: NamedType, page: string): string | undefined {
    const pages = this.#pagesByType.get(name) ?? new Set();
    if (pages.has(page)) return undefined;
    this.#pagesByType.set(name, pages.add(page));
    this.#tableCounts.set(page, (this.#tableCounts.get(page) ?? 0) + 1);
    return anchor(name);
  }

  /** A page for the types that are linked to but that no page shows, if there are any. */
  pageOfTheRest(path: string, catalog: Catalog): OutputFile | undefined {
    const sections = new Map<string, string>();
    for (const type of this.#linked.values()) {
      if (this.#pagesByType.has(type.name)) continue;
      const scope = catalog.scopeOf(type, this.linker);
      const table = fieldTable(scope.lookup(type.key), scope, { description: "always" });
      sections.set(type.name, blocks(this.show(type, path), heading(2, type.name), table));
    }
    if (sections.size === 0) return undefined;
    const text = blocks(
      heading(1, "Other types"),
      ...[...sections.keys()].sort().map((name) => sections.get(name)),
    );
    return { path, text: `${this.resolve(text, path)}\n` };
  }

  /** A link stays on its page if it can, and otherwise goes to the page with the most tables. */
  resolve(markdown: string, page: string): string {
    const addressOf = (name: string): string => {
      const pages = this.#pagesByType.get(name) ?? new Set<string>();
      const count = (path: string): number => this.#tableCounts.get(path) ?? 0;
      const [home = page] = pages.has(page)
        ? []
        : [...pages].sort((left, right) => count(right) - count(left));
      const relative = home === page ? "" : posix.relative(posix.dirname(`/${page}`), `/${home}`);
      const escaped = encodeURI(relative).replace(
        /[()#?:]/g,
        (mark) => `%${mark.charCodeAt(0).toString(16)}`,
      );
      return `${escaped}#${name}`;
    };
    return markdown
      .split(MARK)
      .map((part, index) => (index % 2 === 0 ? part : addressOf(part)))
      .join("");
  }
}
