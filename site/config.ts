import type { DefaultTheme, MarkdownRenderer, UserConfig } from "vitepress";
import type { Edition, Section } from "./manifest.js";

/** The browser itself then refuses any request to another origin. */
const POLICY = "default-src 'self' 'unsafe-inline' data: blob:; form-action 'none'";

export function configFor(site: {
  editions: Edition[];
  sidebars: Record<string, Section[]>;
}): UserConfig<DefaultTheme.Config> {
  // A VitePress locale has its own sidebar and search index, which is just what a release needs.
  const locales = site.editions.map(({ id, base, pages }) => {
    const nav = [
      { text: "Reference", link: base },
      ...(pages.includes("changes") ? [{ text: "Changes", link: `${base}changes` }] : []),
      { text: "Playground", link: `${base}playground` },
    ];
    const sidebar = [{ items: nav }, ...(site.sidebars[base] ?? [])];
    return [base === "/" ? "root" : id, { label: "", lang: "en", themeConfig: { nav, sidebar } }];
  });
  return {
    title: "UCP schemas",
    description: "The fields of each operation, the changes between releases, and a playground.",
    srcDir: "pages",
    metaChunk: true,
    locales: Object.fromEntries(locales),
    head: [
      ["meta", { "http-equiv": "Content-Security-Policy", content: POLICY }],
      ["link", { rel: "icon", href: "data:," }],
    ],
    markdown: { linkify: false, config: markFieldTables },
    themeConfig: { search: { provider: "local" }, docFooter: { prev: false, next: false } },
    vite: { build: { chunkSizeWarningLimit: 2000 }, optimizeDeps: { include: ["jsonc-parser"] } },
  };
}

/** A table that ends in a description is laid out as a list on a narrow screen. */
function markFieldTables({ renderer }: MarkdownRenderer): void {
  renderer.rules.table_open = (tokens, start) => {
    let end = start;
    while (tokens[end] && tokens[end]?.type !== "tr_close") end++;
    const titles = tokens.slice(start, end).flatMap(({ content }) => content || []);
    const kinds = [titles.at(-1) === "Description" && "described", titles[2] === "Required" && "fields"];
    return `<table tabindex="0" class="${kinds.filter(Boolean).join(" ")}">\n`;
  };
}
