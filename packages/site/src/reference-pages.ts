import { declaredName, type Model, type OutputFile } from "@ucp/core";
import { releaseInUse } from "@ucp/core/internal/load/release-in-use";
import type { Section } from "./manifest.js";

/** Markdown by path, without `.md`. */
export type Pages = Map<string, string>;

const PAGE_LINK = /\]\(([\w-]+)\.md/g;
const INDEX_ROW = /^\| \[(.*?)\]\(([\w-]+)\.md\) *\| `(.*?)`.*$/gm;

export function pagesOf(reference: readonly OutputFile[]): Pages {
  return new Map(reference.map(({ path, text }) => [path.slice("docs/".length, -".md".length), text]));
}

/** Leaves only the words of a link to a page that is not here. */
export function unlinkMissing(pages: Pages): void {
  const link = /\[((?:[^[\]\\]|\\.|\[\])*)\]\(([\w-]+)\.md[^)]*\)/g;
  for (const [name, text] of pages)
    pages.set(
      name,
      text.replace(link, (whole, words, page) => (pages.has(page) ? whole : words)),
    );
}

/** Drops the pages that another edition has word for word, and sends their links there. */
export function share(pages: Pages, others: ReadonlyMap<string, string>, othersBase: string): void {
  for (const [name, text] of others) if (name !== "index" && pages.get(name) === text) pages.delete(name);
  for (const [name, text] of pages) {
    pages.set(
      name,
      text.replace(PAGE_LINK, (link, page) => (pages.has(page) ? link : `](${othersBase}${page}.md`)),
    );
  }
}

/** Leaves the author's own pages, and after them only those of the release that they lead to. */
export function leadWithOwn(pages: Pages, { set }: Model, title: string, keepsLinked = true): void {
  const documents = set.documents.filter(({ release }) => release === undefined);
  const release = releaseInUse(set);
  if (documents.length === 0 || release === undefined) return;
  const names = new Set(documents.map((document) => declaredName(document) ?? document.path));
  const rows = [...(pages.get("index") ?? "").matchAll(INDEX_ROW)];
  const own = rows.filter(([, , , name = ""]) => names.has(name));
  const kept = new Set(own.map(([, , page = ""]) => page));
  for (const page of keepsLinked ? kept : [])
    for (const [, target = ""] of (pages.get(page) ?? "").matchAll(PAGE_LINK)) kept.add(target);
  for (const page of pages.keys()) if (!kept.has(page)) pages.delete(page);
  const borrowed = rows.filter((row) => kept.has(row[2] ?? "") && !own.includes(row));
  const section = (heading: string, listed: readonly RegExpExecArray[]): string =>
    listed.length > 0
      ? `\n## ${heading}\n\n| Page | Name |\n| --- | --- |\n${listed.map(([row]) => `${row}\n`).join("")}`
      : "";
  pages.set("index", `# ${title}\n${section("Schemas", own)}${section(`${BORROWED} ${release}`, borrowed)}`);
}

const BORROWED = "From UCP";

/** The sidebar is the index page's headings and links. */
export function sectionsOf(index: string, base: string): Section[] {
  return index
    .split(/^## /m)
    .slice(1)
    .map((section) => {
      const items = [...section.matchAll(INDEX_ROW)].map(([, text = "", page]) => ({
        // The sidebar takes HTML, and the index has already made entities of what HTML would read.
        text: text.replace(/\\(.)/g, "$1"),
        link: base + page,
      }));
      return {
        text: section.slice(0, section.indexOf("\n")),
        collapsed: items.length > 20 || section.startsWith(BORROWED),
        items,
      };
    })
    .filter(({ items }) => items.length > 0);
}
