import { compareText, type Document, isObject, type Model, type OutputFile } from "@ucp/core";
import { Catalog, type Linker, type NamedType } from "../catalog.js";
import { anchor, blocks, code, heading, prose, table, text } from "../markdown.js";
import { additionTables } from "../tables/additions.js";
import { capabilityDiagram } from "../tables/diagram.js";
import { fieldTable } from "../tables/field-table.js";
import { fieldMatrix } from "../tables/matrix.js";
import { PageNames } from "./page-names.js";

export interface DocsOptions {
  services?: unknown;
}

/** A reference in Markdown: `docs/index.md`, and a page for each file of the schema set. */
export function emitDocs(model: Model, _options: DocsOptions = {}): OutputFile[] {
  const catalog = new Catalog(model);
  const names = new PageNames();
  const types = new Map<string, NamedType>();
  const documentOf = (key: string): Document => model.set.siteOf(key)?.document as Document;
  const linkerOn =
    (page: Document | undefined): Linker =>
    (type) => {
      if (!types.has(type.name)) types.set(type.name, type);
      const home = documentOf(type.key);
      return `${home === page ? "" : names.of(home)}#${type.name}`;
    };
  const pages = new Map<Document, string[]>();
  const add = (document: Document, ...parts: (string | undefined)[]): void => {
    const page = pages.get(document) ?? [titleOf(document)];
    pages.set(document, page);
    page.push(blocks(...parts));
  };

  for (const extension of model.extensions) {
    const { document } = extension;
    add(document, heading(2, "What it adds"), additionTables(extension, catalog, linkerOn(document)));
  }
  const written = new Set<string>();
  const write = (type: NamedType): void => {
    if (written.has(type.name)) return;
    written.add(type.name);
    const document = documentOf(type.key);
    const scope = catalog.scope(type.view, linkerOn(document));
    const aliases = catalog.definitionsAt(type.key).filter(({ aliasOf }) => aliasOf === type.name);
    add(
      document,
      [type, ...aliases].map(({ name }) => anchor(name)).join(""),
      heading(2, type.name),
      aliases.length > 0 ? `Also named ${aliases.map(({ name }) => code(name)).join(", ")}.` : undefined,
      fieldTable(scope.lookup(type.key), scope, { described: true }),
    );
  };
  const keys = [...new Set([...model.definitions.values()].map(({ key }) => key))].sort(compareText);
  for (const key of keys) {
    const views = catalog.viewsAt(key);
    const columns = views.map((view) => ({ key, view }));
    const matrix = views.length > 1 && fieldMatrix(columns, catalog, linkerOn(documentOf(key)));
    if (matrix)
      add(documentOf(key), heading(2, `${catalog.definitionsAt(key)[0]?.thing} by operation`), matrix);
    for (const view of views) write(catalog.typeAt(key, view));
  }
  for (const type of types.values()) write(type);

  const documents = [...pages.keys()].sort((left, right) => compareText(left.path, right.path));
  const index = blocks(
    heading(1, "Schema reference"),
    capabilityDiagram(model),
    table(
      ["Schema", "Description"],
      documents.map((document) => [`[${text(document.path)}](${names.of(document)})`, prose(document.path)]),
    ),
  );
  return [
    { path: "docs/index.md", text: `${index}\n` },
    ...documents.map((document) => ({
      path: `docs/${names.of(document)}`,
      text: `${(pages.get(document) ?? []).join("\n\n")}\n`,
    })),
  ];
}

function titleOf({ value, path }: Document): string {
  return heading(1, text(isObject(value) && typeof value.title === "string" ? value.title : path));
}
