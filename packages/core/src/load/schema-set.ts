import { statSync } from "node:fs";
import { basename, dirname, relative, resolve, sep } from "node:path";
import { isObject, type Json } from "@ucp/protocol/json/value";
import { type Diagnostic, errorDiagnostic, fileDiagnostic } from "../diagnostics/diagnostic.js";
import { type Document, kindOf, placeOf, type Site } from "./document.js";
import { listFiles } from "./folder.js";
import { type Parsed, parseFile, parseText } from "./parse.js";
import { muted } from "./quietly.js";
import { References } from "./references.js";
import { isStrayFile, resemblesSchema, strayNote } from "./strays.js";

export interface SchemaSetOptions {
  /** Called for a URL that no loaded document answers to. It may add the document and return it. */
  findMissing?: (url: string, set: SchemaSet) => Document | undefined;
  /** Texts that `addFile` reads in place of what is on disk, by absolute path. */
  edited?: ReadonlyMap<string, string> | undefined;
}

export interface FileOrigin {
  /** The folder that the document's `path` starts from. The default is the file's own. */
  root?: string;
  release?: string;
}

/** The documents of one run, each read once, and the mistakes found in them. */
export class SchemaSet {
  readonly documents: Document[] = [];
  readonly diagnostics: Diagnostic[] = [];
  readonly references: References;
  readonly #byFile = new Map<string, Document | undefined>();
  readonly #byPath = new Map<string, Document>();
  readonly #reported = new Set<string>();

  constructor(readonly options: SchemaSetOptions = {}) {
    this.references = new References(this);
  }

  /** Adds one file, or every JSON and YAML file under a folder. Finding no schema is an error. */
  addPath(path: string, origin: FileOrigin = {}): Document[] {
    let files: string[] | undefined;
    try {
      files = statSync(path).isDirectory() ? listFiles(resolve(path)) : undefined;
    } catch (cause) {
      this.report(fileDiagnostic("read", path, cause));
      return [];
    }
    const added = files?.map((file) => this.#addListed(file, { root: path, ...origin })) ?? [
      this.addFile(path, origin),
    ];
    if (added.every((document) => document === null || document?.kind === "data")) {
      const remedy = "Name a folder that holds JSON Schema, OpenAPI or OpenRPC files.";
      this.report(errorDiagnostic("no-schemas", "No schema was found here.", remedy, { file: path }));
    }
    return added.filter((document) => document !== undefined && document !== null);
  }

  /** Gives null for a stray. Nothing is kept of it, so its faults are still reported if a `$ref` leads there. */
  #addListed(file: string, origin: FileOrigin): Document | undefined | null {
    if (this.#byFile.has(file)) return this.#byFile.get(file);
    const parsed = parseFile(file);
    const isStray = !parsed.ok && isStrayFile(file, parsed.diagnostics);
    const document = isStray ? null : this.#addParsed(file, parsed, origin);
    if (isStray || (document && resemblesSchema(document))) this.report(strayNote(file));
    return document;
  }

  /** Gives nothing, and reports why, if the file cannot be read or parsed. */
  addFile(path: string, origin: FileOrigin = {}): Document | undefined {
    const file = resolve(path);
    return this.#byFile.has(file) ? this.#byFile.get(file) : this.#addParsed(file, this.#parse(file), origin);
  }

  #addParsed(file: string, parsed: Parsed, origin: FileOrigin): Document | undefined {
    // A repeated key or an inexact bound spoils a payload, but a published schema must still load.
    const content = parsed.ok ? parsed : parsed.recovered;
    for (const fault of parsed.ok ? [] : parsed.diagnostics) {
      this.report(content ? { ...fault, severity: "warning" } : fault);
    }
    if (!content) {
      this.#byFile.set(file, undefined);
      return undefined;
    }
    const root = resolve(origin.root ?? dirname(file));
    const { text, value } = content;
    return this.#add({ ...origin, file, root, path: relative(root, file).replaceAll(sep, "/"), text, value });
  }

  /** Adds a document that is not on disk, under a relative name or the URL that it came from. */
  addValue(name: string, value: Json, text: string = JSON.stringify(value, null, 2)): Document {
    return this.#add({ file: name, path: name, text, value });
  }

  /** Whether this file was met and could not be read or parsed. */
  isBroken(file: string): boolean {
    return this.#byFile.has(file) && this.#byFile.get(file) === undefined;
  }

  documentAt(path: string): Document | undefined {
    return this.#byPath.get(path);
  }

  /** The inverse of `keyOf`. A bare path means the document's root. */
  siteOf(key: string): Site | undefined {
    const marked = `${key}#`;
    for (let mark = marked.indexOf("#"); mark >= 0; mark = marked.indexOf("#", mark + 1)) {
      const document = this.#byPath.get(key.slice(0, mark));
      if (document) return { document, pointer: key.slice(mark + 1) };
    }
    return undefined;
  }

  /** Follows the `$ref` written in the schema at `from`. A dangling one is reported and gives nothing. */
  resolve(from: Site, ref: string): Site | undefined {
    return this.references.resolve(from, ref);
  }

  /** Records a diagnostic once, however many views meet it. */
  report(diagnostic: Diagnostic): void {
    const { code, message, place } = diagnostic;
    const identity = JSON.stringify([code, message, place?.file, place?.line, place?.column]);
    if (this.#reported.has(identity) || muted.has(this)) return;
    this.#reported.add(identity);
    this.diagnostics.push(diagnostic);
  }

  reportAt(site: Site, code: string, message: string, remedy: string): void {
    this.report(errorDiagnostic(code, message, remedy, placeOf(site)));
  }

  #parse(file: string): Parsed {
    const text = this.options.edited?.get(file);
    return text === undefined ? parseFile(file) : parseText(file, text);
  }

  #add(source: Omit<Document, "kind" | "id">): Document {
    const { value, root } = source;
    let { path } = source;
    while (this.#byPath.has(path)) path = `${(root && basename(root)) || "other"}/${path}`;
    const id = isObject(value) && typeof value.$id === "string" ? { id: value.$id } : {};
    const document: Document = { ...source, ...id, path, kind: kindOf(value) };
    this.documents.push(document);
    this.#byFile.set(document.file, document);
    this.#byPath.set(path, document);
    this.references.index(document);
    return document;
  }
}
