import { readFileSync } from "node:fs";
import { emitValidators } from "@ucp/codegen/validators";
import { buildModel, jsonFile, loadSchemas, type OutputFile, type SchemaSet, throwOnErrors } from "@ucp/core";
import { markdownText } from "@ucp/core/internal/report/index";
import { loadServices, type ServiceOptions, schemaRootsOf } from "@ucp/core/services";
import { diffSchemas, migrationNote } from "@ucp/diff";
import { emitDocs, type Page } from "@ucp/docs-macros";
import type { EditionSource } from "./editions.js";
import { addGuide, asPlainText } from "./guide-pages.js";
import type { Edition, Section } from "./manifest.js";
import { choicesIn } from "./playground-choices.js";
import { leadWithOwn, type Pages, pagesOf, sectionsOf, share } from "./reference-pages.js";

export interface SiteOptions extends ServiceOptions {
  title: string;
  /** The author's own pages, which go with the newest edition. */
  prose: readonly Page[];
  /** Hears each set that is read. */
  onLoad?: (set: SchemaSet) => void;
}

const built = (name: string): string => readFileSync(new URL(`../dist/${name}`, import.meta.url), "utf8");

/** The files of a VitePress project. Throws a `DiagnosticError` for a mistake in a schema or a page. */
export async function siteProject(
  sources: readonly EditionSource[],
  options: SiteOptions,
): Promise<OutputFile[]> {
  const { title, prose } = options;
  const baseOf = (id: string): string => (id === sources[0]?.id ? "/" : `/${id}/`);
  const files: OutputFile[] = [];
  const references = new Map<string, Pages>();
  const sidebars: Record<string, Section[]> = {};
  const editions: Edition[] = [];
  for (const { id, label, group, schemas, previous, sharesPages } of sources) {
    const base = baseOf(id);
    const set = loadSchemas(schemas);
    const services = loadServices(set, options);
    const model = buildModel(set, { extraRoots: schemaRootsOf(services) });
    options.onLoad?.(set);
    throwOnErrors(model.diagnostics);
    const pages = pagesOf(emitDocs(model, { services }));
    references.set(id, new Map(pages));
    if (sharesPages && previous) share(pages, references.get(previous.id) ?? new Map(), baseOf(previous.id));
    else leadWithOwn(pages, model, markdownText(title));
    const sections = sectionsOf(pages.get("index") ?? "", base);
    if (base === "/" && prose.length > 0) {
      const guide = addGuide(pages, prose, model, services, base);
      const links = guide.items.map(
        ({ text, link }) => `- [${text.replace(/[[\]\\]/g, "\\$&")}](<${link}.md>)\n`,
      );
      pages.set(
        "index",
        (pages.get("index") ?? "").replace(/\n/, () => `\n\n${asPlainText(links.join(""))}`),
      );
      sections.unshift(guide);
    }
    sidebars[base] = sections;
    pages.set("playground", "---\naside: false\n---\n\n# Playground\n\n<Playground />\n");
    if (previous) {
      const diff = diffSchemas(loadSchemas(previous.schemas), set, { ...options, witnesses: false });
      pages.set("changes", asPlainText(migrationNote(diff, { title: `Changes from ${previous.label}` })));
    }
    for (const [name, text] of pages) files.push({ path: `pages${base}${name}.md`, text });
    for (const { path, text } of await emitValidators(model))
      files.push({ path: `editions/${id}/${path}`, text });
    editions.push({ id, label, group, base, pages: [...pages.keys()], ...choicesIn(model) });
  }
  const loaders = editions.map(
    ({ id }) => `"${id}": () => import("../../editions/${id}/validators/index.js")`,
  );
  return [
    ...files,
    jsonFile("package.json", { type: "module" }),
    jsonFile(".vitepress/site.json", { title, editions, sidebars }),
    { path: ".vitepress/config-for.js", text: built("config.js") },
    {
      path: ".vitepress/config.js",
      text: 'import { configFor } from "./config-for.js";\nimport site from "./site.json";\nexport default configFor(site);\n',
    },
    { path: ".vitepress/theme/theme.js", text: built("theme.js.txt") },
    { path: ".vitepress/theme/theme.css", text: built("theme.css.txt") },
    {
      path: ".vitepress/theme/index.js",
      text: `import { themeFor } from "./theme.js";\nimport "./theme.css";\nimport { editions } from "../site.json";\nexport default themeFor(editions, { ${loaders.join(", ")} });\n`,
    },
  ];
}
