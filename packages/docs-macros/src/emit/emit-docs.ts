import {
  compareText,
  type Document,
  declaredName,
  type Extension,
  isObject,
  type Model,
  type OutputFile,
  parsePointer,
} from "@ucp/core";
import type { Service } from "@ucp/core/services";
import { Catalog, type Linker, type NamedType } from "../catalog.js";
import { anchor, blocks, code, heading, prose, text } from "../markdown.js";
import { additionTables } from "../tables/additions.js";
import { fieldTable } from "../tables/field-table.js";
import { fieldMatrix } from "../tables/matrix.js";
import { MethodTables } from "../tables/methods.js";
import { indexPage } from "./index-page.js";
import { PageNames, titleOf } from "./page-names.js";

export interface DocsOptions {
  /** Each gets a page of its methods. */
  services?: readonly Service[] | undefined;
}

/** A reference in Markdown: `docs/index.md`, and a page for each file of the schema set. */
export function emitDocs(model: Model, { services = [] }: DocsOptions = {}): OutputFile[] {
  const reference = new Reference(new Catalog(model));
  for (const service of services) reference.addService(service);
  for (const extension of model.extensions) reference.addExtension(extension);
  const keys = new Set([...model.definitions.values()].map(({ key }) => key));
  for (const key of [...keys].sort(compareText)) reference.addSchema(key);
  reference.addLinkedTypes();

  const pages = [...reference.pages].sort(([left], [right]) => compareText(left.path, right.path));
  const documents = pages.map(([document]) => document);
  return [
    { path: "docs/index.md", text: `${indexPage(model, documents, services, reference.names)}\n` },
    ...pages.map(([document, sections]) => ({
      path: `docs/${reference.names.of(document)}`,
      text: `${blocks(openingOf(document), ...sections)}\n`,
    })),
  ];
}

class Reference {
  readonly names = new PageNames();
  readonly pages = new Map<Document, string[]>();
  readonly #linked = new Map<string, NamedType>();
  readonly #written = new Set<string>();

  constructor(readonly catalog: Catalog) {}

  linkerOn(page: Document): Linker {
    return (type) => {
      if (!this.#linked.has(type.name)) this.#linked.set(type.name, type);
      const home = this.catalog.documentOf(type.key);
      return `${home === page ? "" : this.names.of(home)}#${type.name}`;
    };
  }

  add(document: Document, ...parts: (string | false | undefined)[]): void {
    const sections = this.pages.get(document) ?? [];
    this.pages.set(document, sections);
    sections.push(blocks(...parts));
  }

  /** `basis` is all that `print` reads. Each `key` and `document` in it stands for that file and what it refers to. */
  #section(page: Document, basis: object, print: (linker: Linker) => string | undefined): string {
    const documents = new Set([page.path]);
    const id = JSON.stringify([page.path, basis], (name, value) => {
      if (name === "key") documents.add(this.catalog.documentOf(value).path);
      if (name !== "document") return value;
      documents.add(value.path);
      return value.path;
    });
    const linker = this.linkerOn(page);
    return this.catalog.section({ id, documents: [...documents] }, linker, () => print(linker) ?? "");
  }

  addExtension(extension: Extension): void {
    const { document, parents } = extension;
    const additions = extension.additions.map(({ base, extended, ...where }) => [
      where,
      { key: base.key },
      { key: extended.key },
    ]);
    const tables = this.#section(document, { parents, additions }, (linker) =>
      additionTables(extension, this.catalog, linker),
    );
    this.add(document, heading(2, "What it adds"), tables);
  }

  addService({ document, methods }: Service): void {
    this.add(document);
    for (const method of methods) {
      const isHttp = method.kind === "http";
      this.add(
        document,
        heading(2, text(method.name)),
        isHttp && `${method.isWebhook ? "Webhook: " : ""}${code(`${method.method} ${method.path}`)}`,
        prose(method.description ?? method.summary ?? ""),
        this.#section(document, { method }, (linker) => {
          const tables = new MethodTables(this.catalog, linker);
          return blocks(tables.fields(method), isHttp && tables.headers(method));
        }),
      );
    }
  }

  addSchema(key: string): void {
    const { catalog } = this;
    const document = catalog.documentOf(key);
    const columns = catalog.viewsAt(key).map((view) => ({ key, view }));
    const matrix =
      columns.length > 1 &&
      this.#section(document, { columns }, (linker) => fieldMatrix(columns, catalog, linker));
    if (matrix)
      this.add(document, heading(2, `${catalog.definitionsAt(key)[0]?.thing} by operation`), matrix);
    for (const { view } of columns) this.#addType(catalog.typeAt(key, view));
  }

  /** A planned field may link to a view that the model does not hold. */
  addLinkedTypes(): void {
    for (const type of this.#linked.values()) this.#addType(type);
  }

  #addType({ name, key, view }: NamedType): void {
    if (this.#written.has(name)) return;
    this.#written.add(name);
    const document = this.catalog.documentOf(key);
    const varies = this.catalog.definitionsAt(key).some((one) => one.view);
    const aliases = this.catalog
      .definitionsAt(key)
      .flatMap((one) => (one.aliasOf === name ? [one.name] : []));
    // The page opens with the description of the file's root.
    const described = parsePointer(key.slice(document.path.length)).length > 0;
    this.add(
      document,
      [name, ...aliases].map(anchor).join(""),
      heading(2, name),
      aliases.length > 0 && `Also named ${aliases.map(code).join(", ")}.`,
      this.#section(document, { key, view, varies }, (linker) => {
        const scope = this.catalog.scopeOf({ name, key, view }, linker);
        return fieldTable(scope.lookup(key), scope, { description: described ? "always" : "never" });
      }),
    );
  }
}

function openingOf(document: Document): string {
  const { value, path } = document;
  const root = isObject(value) && isObject(value.info) && document.kind !== "schema" ? value.info : value;
  const name = declaredName(document);
  return blocks(
    heading(1, text(titleOf(document))),
    [...(name === undefined ? [] : [code(name)]), code(path)].join(" · "),
    isObject(root) && typeof root.description === "string" && prose(root.description),
  );
}
