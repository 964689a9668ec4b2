import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { main } from "@ucp/cli";
import { buildModel, camelCase, loadSchemas, type Model } from "@ucp/core";
import { sampleOf } from "@ucp/core/sample";
import { diffSchemas, migrationNote } from "@ucp/diff";
import type { EditionSource } from "./editions.js";
import type { Edition, Operation, Section } from "./manifest.js";

const PAGE_LINK = /\]\(([\w-]+)\.md/g;

/** Writes a VitePress project into `root`. Gives the exit status of `ucpc generate` if that fails. */
export async function writeContent(root: string, sources: readonly EditionSource[]): Promise<number> {
  const write = (path: string, text: string): void => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  };
  const generated = (id: string): string => join(root, "editions", id);
  const baseOf = (id: string): string => (id === sources[0]?.id ? "/" : `/${id}/`);
  for (const { id, schemas } of sources) {
    const status = await generate(schemas, generated(id), root);
    if (status !== 0) return status;
  }
  rmSync(join(root, "pages"), { recursive: true, force: true });
  const sidebars: Record<string, Section[]> = {};
  const editions = sources.map(({ id, label, group, schemas, previous, sharesPages }): Edition => {
    const base = baseOf(id);
    const pages = readPages(generated(id));
    if (sharesPages && previous) share(pages, readPages(generated(previous.id)), baseOf(previous.id));
    const set = loadSchemas(schemas);
    sidebars[base] = sectionsOf(pages.get("index") ?? "", base);
    pages.set("playground", "---\naside: false\n---\n\n# Playground\n\n<Playground />\n");
    if (previous) {
      const diff = diffSchemas(loadSchemas(previous.schemas), set, { witnesses: false });
      pages.set(
        "changes",
        `::: v-pre\n${migrationNote(diff, { title: `Changes from ${previous.label}` })}\n:::\n`,
      );
    }
    for (const [name, text] of pages) write(`pages${base}${name}.md`, text);
    return { id, label, group, base, pages: [...pages.keys()], ...choicesIn(buildModel(set)) };
  });

  const own = (path: string): string => JSON.stringify(fileURLToPath(new URL(path, import.meta.url)));
  const loaders = editions.map(
    ({ id }) => `"${id}": () => import("../../editions/${id}/validators/index.js")`,
  );
  write(".vitepress/site.json", JSON.stringify({ editions, sidebars }));
  write(
    ".vitepress/config.mts",
    `import { configFor } from ${own("config.ts")};\nimport site from "./site.json";\nexport default configFor(site);\n`,
  );
  write(
    ".vitepress/theme/index.mts",
    `import { themeFor } from ${own("theme/index.ts")};\nimport { editions } from "../site.json";\n` +
      `export default themeFor(editions, { ${loaders.join(", ")} });\n`,
  );
  return 0;
}

function generate(schemas: EditionSource["schemas"], out: string, root: string): Promise<number> {
  // An empty settings file, so that one in the working folder does not reach into every edition.
  const config = join(root, "ucp.config.json");
  mkdirSync(root, { recursive: true });
  writeFileSync(config, "{}");
  const { source, release, extensions = [] } = schemas;
  return main([
    "generate",
    `--out=${out}`,
    `--config=${config}`,
    "--emit=docs,validators",
    // The playground needs no types, and printing them is most of the work.
    "--types-from=@ucp/types",
    ...(source === undefined ? [] : [`--source=${source}`]),
    ...(release === undefined ? [] : [`--release=${release}`]),
    ...extensions.map((path) => `--extension=${path}`),
  ]);
}

function readPages(generated: string): Map<string, string> {
  const folder = join(generated, "docs");
  return new Map(
    readdirSync(folder).map((file) => [file.slice(0, -3), readFileSync(join(folder, file), "utf8")]),
  );
}

/** Drops the pages that another edition has word for word, and sends their links there. */
function share(pages: Map<string, string>, others: ReadonlyMap<string, string>, othersBase: string): void {
  for (const [name, text] of others) if (name !== "index" && pages.get(name) === text) pages.delete(name);
  for (const [name, text] of pages) {
    pages.set(
      name,
      text.replace(PAGE_LINK, (link, page) => (pages.has(page) ? link : `](${othersBase}${page}.md`)),
    );
  }
}

/** The sidebar is the index page's headings and links. */
function sectionsOf(index: string, base: string): Section[] {
  return index
    .split(/^## /m)
    .slice(1)
    .map((section) => {
      const items = [...section.matchAll(/^\| \[(.*?)\]\(([\w-]+)\.md\)/gm)].map(([, text = "", page]) => ({
        // The sidebar takes HTML, and the index has already made entities of what HTML would read.
        text: text.replace(/\\(.)/g, "$1"),
        link: base + page,
      }));
      return { text: section.slice(0, section.indexOf("\n")), collapsed: items.length > 20, items };
    })
    .filter(({ items }) => items.length > 0);
}

/** What the playground offers. A set without capabilities offers each of its types. */
function choicesIn(model: Model): Pick<Edition, "operations" | "extensions"> {
  const operationOf = (name: string, capability: string): Operation => {
    const sample = sampleOf(model.definitions.get(name)?.schema ?? true, model.lookup);
    return {
      type: name,
      exportName: camelCase(name),
      capability,
      sample: JSON.stringify(sample ?? {}, null, 2),
    };
  };
  const operations = model.capabilities.flatMap(({ name, shapes }) =>
    shapes.map(({ definition }) => operationOf(definition.name, name)),
  );
  return {
    operations:
      operations.length > 0
        ? operations
        : [...model.definitions.keys()].map((name) => operationOf(name, "Types")),
    extensions: model.extensions.map(({ name, exportName, additions }) => ({
      name,
      exportName,
      extends: additions.map(({ base }) => base.name),
    })),
  };
}
