import { resolve } from "node:path";
import { isObject } from "@ucp/protocol/json/value";
import {
  type Diagnostic,
  DiagnosticError,
  errorDiagnostic,
  fileDiagnostic,
  hasErrors,
} from "../diagnostics/diagnostic.js";
import { type Document, rootOf, type Site } from "../load/document.js";
import { splitVersion } from "../load/identifiers.js";
import type { Parsed } from "../load/parse.js";
import { releaseInUse } from "../load/release-in-use.js";
import {
  newestRelease,
  releaseFolder,
  releaseNamedBy,
  shippedReleases,
  shippedResolver,
} from "../load/releases.js";
import { SchemaSet } from "../load/schema-set.js";
import { FolderSearch, type Query } from "./folder-search.js";
import { isOnDisk, isUrl, mappedFile } from "./local-base.js";
import type { RuntimeOptions } from "./options.js";

/** Interrupts the synchronous pipeline, which `settle` starts again once the document has arrived. */
class NotYetFetched {
  constructor(readonly url: string) {}
}

export function isUcpUrl(url: string): boolean {
  return url.startsWith("https://ucp.dev/");
}

/** The schemas for one declaration. They are sought in the given paths, the local base, a release, the network. */
export class Workspace {
  readonly set: SchemaSet = new SchemaSet({ findMissing: (url) => this.#findMissing(url) });
  /** The version in use, which need not be a shipped one. */
  readonly version: string | undefined;
  /** The release for ucp.dev URLs if neither `version` nor the URLs name one. */
  preferredRelease: string | undefined;
  readonly #fetched = new Map<string, Parsed>();
  readonly #namedOrigins = new Set<string>();
  readonly #ownSchemas: Document[] = [];
  readonly #searches = new Map<string, FolderSearch>();
  #isOffline = false;

  constructor(
    readonly options: RuntimeOptions,
    declaredVersion?: string,
  ) {
    const { release, localBase, paths = [], schemas = {} } = options;
    if (release !== undefined) releaseFolder(release);
    if (localBase !== undefined && !isOnDisk(localBase, "folder")) {
      const code = isOnDisk(localBase) ? "ENOTDIR" : "ENOENT";
      throw new DiagnosticError(fileDiagnostic("read", localBase, { code }));
    }
    this.version = release ?? declaredVersion;
    for (const path of paths) this.set.addPath(path);
    for (const [url, schema] of Object.entries(schemas)) this.set.addValue(url, schema);
  }

  /** The shipped release that answers for `version`, if there is one. */
  get release(): string | undefined {
    if (this.version === undefined) return newestRelease();
    return shippedReleases().includes(this.version) ? this.version : undefined;
  }

  /** Runs a job to its end, fetching what it turns out to need. Mistakes in the schemas are thrown. */
  async settle<T>(job: () => T): Promise<T> {
    for (;;) {
      try {
        const result = job();
        this.throwOnErrors();
        return result;
      } catch (thrown) {
        if (!(thrown instanceof NotYetFetched)) throw thrown;
        await this.#fetch(thrown.url);
      }
    }
  }

  throwOnErrors(): void {
    if (hasErrors(this.set.diagnostics)) throw new DiagnosticError(this.set.diagnostics.map(withFetchHint));
  }

  /** Runs a job that sees only what is on this machine. */
  offline<T>(job: () => T): T {
    this.#isOffline = true;
    try {
      return job();
    } finally {
      this.#isOffline = false;
    }
  }

  /** Loads a file or URL that the caller named. Its origin, and any that a named file refers to, are trusted. */
  open(location: string): Site {
    if (isUrl(location) && URL.canParse(location)) this.#namedOrigins.add(new URL(location).origin);
    const site = isUrl(location) ? this.set.references.findUrl(location) : this.#openFile(location);
    if (site) return site;
    this.throwOnErrors();
    throw new DiagnosticError(
      errorDiagnostic("network-error", `No schema is at ${location}.`, "Check the URL."),
    );
  }

  /** The matching documents: those already loaded, then those of the local base, then those of the release. */
  *search(query: Query): Generator<Document> {
    // A download cannot stand in for another capability by taking its name.
    yield* this.set.documents
      .filter(({ file }) => !this.#fetched.has(file))
      .filter(({ value, kind }) => kind === "schema" && isObject(value) && query.matches(value));
    const { localBase } = this.options;
    if (localBase !== undefined) yield* this.#searchFolder(query, resolve(localBase));
    const { release } = this;
    if (release !== undefined) yield* this.#searchFolder(query, releaseFolder(release), release);
  }

  *#searchFolder(query: Query, root: string, release?: string): Generator<Document> {
    const search = this.#searches.get(root) ?? new FolderSearch(root, release !== undefined);
    this.#searches.set(root, search);
    for (const file of search.filesMatching(query)) {
      const document = this.set.addFile(file, { root, release });
      if (document) yield document;
    }
  }

  #openFile(file: string): Site | undefined {
    const document = this.set.addFile(file);
    if (document && !this.#ownSchemas.includes(document)) this.#ownSchemas.push(document);
    return document && rootOf(document);
  }

  #findMissing(url: string): Document | undefined {
    const file = mappedFile(url, this.options);
    if (file) return this.set.addFile(file, { root: this.options.localBase });
    const shipped = this.#findShipped(url);
    if (shipped || this.#isOffline || !this.#mayFetch(url)) return shipped;
    const parsed = this.#fetched.get(url);
    if (!parsed) throw new NotYetFetched(url);
    if (parsed.ok) return this.set.addValue(url, parsed.value, parsed.text);
    for (const diagnostic of parsed.diagnostics) this.set.report(diagnostic);
    return undefined;
  }

  #findShipped(url: string): Document | undefined {
    if (!isUcpUrl(url)) return undefined;
    const { documents } = this.set;
    const named = splitVersion(url).version ?? releaseInUse(this.set);
    const fallback = (named ?? releaseNamedBy(documents)) ? undefined : this.preferredRelease;
    return shippedResolver(this.version ?? fallback)(url, this.set);
  }

  #mayFetch(url: string): boolean {
    if (!isUrl(url) || !URL.canParse(url)) return false;
    return Boolean(this.options.fetch) || this.#namedOrigins.has(new URL(url).origin);
  }

  async #fetch(first: string): Promise<void> {
    const { fetch, trace } = this.options;
    trace?.("fetch", first);
    const { crawl } = await import("../fetch/crawl.js");
    const isLocal = (url: string): boolean =>
      (isUcpUrl(url) && this.release !== undefined) || mappedFile(url, this.options) !== undefined;
    await crawl([first], this.#fetched, {
      wants: (url) => url === first || (this.#mayFetch(url) && !isLocal(url)),
      trusts: ({ origin }) =>
        this.#namedOrigins.has(origin) || this.#ownSchemas.some(({ text }) => text.includes(`"${origin}/`)),
      options: typeof fetch === "object" ? fetch : {},
    });
  }
}

function withFetchHint(diagnostic: Diagnostic): Diagnostic {
  if (diagnostic.code !== "missing-reference" || !/"https?:/.test(diagnostic.message)) return diagnostic;
  const hint = "Use --schema-local-base or --extension for a local copy, or --fetch to download it.";
  return { ...diagnostic, remedy: `${diagnostic.remedy} ${hint}` };
}

/** Loads a file or URL, which may end in a `#/pointer`. */
export function openSchema(workspace: Workspace, location: string): Site {
  const mark = isOnDisk(location) ? -1 : location.lastIndexOf("#");
  const root = workspace.open(mark < 0 ? location : location.slice(0, mark));
  const site = mark < 0 ? root : workspace.set.resolve(root, location.slice(mark));
  if (!site) workspace.throwOnErrors();
  return site ?? root;
}
