// The compiled file is copied into each site, so it imports only types.
import type { DefaultTheme, MarkdownRenderer, UserConfig } from "vitepress";
import type { Edition, Section } from "./manifest.js";

/** The browser itself then refuses any request to another origin. */
const POLICY = "default-src 'self' 'unsafe-inline' data: blob:; form-action 'none'";

export function configFor(site: {
  title: string;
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
    title: site.title,
    // A page of the user's may link to what only its own repository has.
    ignoreDeadLinks: true,
    description: "The fields of each operation, the changes between releases, and a playground.",
    srcDir: "pages",
    metaChunk: true,
    locales: Object.fromEntries(locales),
    head: [
      ["meta", { "http-equiv": "Content-Security-Policy", content: POLICY }],
      ["link", { rel: "icon", href: "data:," }],
    ],
    markdown: { linkify: false, config: (markdown) => markdown.use(markFieldTables).use(keepTextAsText) },
    themeConfig: { search: { provider: "local" }, docFooter: { prev: false, next: false } },
    vite: { build: { chunkSizeWarningLimit: 2000 } },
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

const KNOWN_HTML =
  /^(<a id="[^"<>]*">|<\/a>|<br ?\/?>|<Playground \/>|<\/?(code|details|summary|sub|sup|kbd)>|\s)*$/;

/** Vue would read any other HTML in a page as a template, in which `<name>` is an error. */
function keepTextAsText({ renderer, utils }: MarkdownRenderer): void {
  for (const kind of ["html_inline", "html_block"]) {
    renderer.rules[kind] = (tokens, index) => {
      const html = (tokens[index]?.content ?? "").replace(/<!--[\s\S]*?-->/g, "");
      const isStrayEnd = html === "</a>" && !tokens[index - 1]?.content.startsWith('<a id="');
      return KNOWN_HTML.test(html) && !isStrayEnd ? html : utils.escapeHtml(html);
    };
  }
}
