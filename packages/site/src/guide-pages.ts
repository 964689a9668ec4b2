import { type Model, throwOnErrors } from "@ucp/core";
import type { Service } from "@ucp/core/services";
import { type Page, renderPages } from "@ucp/docs-macros";
import type { Section } from "./manifest.js";
import { unfoldMkDocsBlocks } from "./mkdocs-blocks.js";
import type { Pages } from "./reference-pages.js";

export const GUIDE = "guide";

/** Vue reads no `{{ }}` inside this. */
export function asPlainText(markdown: string): string {
  const fence = ":".repeat(Math.max(2, ...(markdown.match(/:{3,}/g) ?? []).map(({ length }) => length)) + 1);
  return `${fence} v-pre\n${markdown}\n\n${fence}\n`;
}

/** Adds the author's prose, with its macros expanded, and gives its part of the sidebar. */
export function addGuide(
  pages: Pages,
  prose: readonly Page[],
  model: Model,
  services: readonly Service[],
  base: string,
): Section {
  const { files, diagnostics } = renderPages(prose, model, { services });
  throwOnErrors(diagnostics);
  const items = files.map(({ path, text }) => {
    const name = `${GUIDE}/${path.replace(/\.(md|markdown)$/i, "")}`;
    const body = text.replace(/^\uFEFF?---\r?\n[\s\S]*?\n---\r?\n/, "");
    pages.set(name, asPlainText(unfoldMkDocsBlocks(body)));
    const title = /^# +(.+?)\s*$/m.exec(body)?.[1] ?? path;
    // The sidebar takes HTML.
    return { text: title.replace(/[&<>]/g, (found) => `&#${found.charCodeAt(0)};`), link: base + name };
  });
  const isFirst = ({ link }: { link: string }): number => Number(link === `${base}${GUIDE}/index`);
  return {
    text: "Guide",
    collapsed: false,
    items: items.sort((left, right) => isFirst(right) - isFirst(left)),
  };
}
