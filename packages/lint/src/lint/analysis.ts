import {
  type Diagnostic,
  type Document,
  forEachSubschema,
  keyOf,
  type Lookup,
  newestRelease,
  originOf,
  releaseFolder,
  releaseNamedBy,
  type Schema,
  type SchemaSet,
  type Site,
} from "@ucp/core";
import { releaseInUse } from "@ucp/core/internal/load/release-in-use";
import { SchemaViews } from "@ucp/core/internal/views/schema-views";
import { loadServices, type Service } from "@ucp/core/services";
import { type Composition, compositionsOf, type Extension, extensionsIn } from "./extensions.js";
import { type Merge, MergeFinder } from "./logic/merges.js";
import { type Reference, type SchemaNode, SchemaTree } from "./tree.js";
import { type Reading, Views } from "./views.js";

export interface AnalysisOptions {
  /** The shipped release that answers ucp.dev URLs. The default is the one that they name, else the newest. */
  release?: string | undefined;
  /** The UCP operation of each service method whose document leaves it open. */
  operations?: Readonly<Record<string, string>> | undefined;
  /** Checks what ucp-schema checks and no more, unless a rule setting asks for more. */
  compatible?: boolean | undefined;
}

const DROPPED_KEYWORD = new Set(["invalid-keyword", "invalid-pattern", "unsupported-keyword"]);

/** What the rules share about one set of schemas. Its lists hold only what is in the linted documents. */
export class Analysis {
  /** Why each file that gave no document did not. */
  readonly parseFaults: readonly Diagnostic[];
  readonly tree: SchemaTree;
  readonly views: Views;
  readonly nodes: readonly SchemaNode[];
  readonly references: readonly Reference[];
  readonly readings: readonly Reading[];
  readonly extensions: readonly Extension[];
  /** These also hold the shipped extensions of a shipped capability that a linted document extends. */
  readonly compositions: readonly Composition[];
  readonly #linted: ReadonlySet<Document>;
  readonly #gaps = new Set<string>();
  #merges: readonly Merge[] | undefined;
  #services: readonly Service[] | undefined;

  constructor(
    readonly set: SchemaSet,
    readonly documents: readonly Document[],
    readonly options: AnalysisOptions,
  ) {
    this.parseFaults = [...set.diagnostics];
    this.#linted = new Set(documents);
    this.tree = new SchemaTree(set);
    this.tree.add(documents);
    const shipped = this.#shippedExtensions(extensionsIn(set, documents));
    this.extensions = extensionsIn(set, documents);
    const extensions = [...shipped, ...this.extensions];
    this.tree.add(extensions.flatMap(({ parent, point }) => [point.document, (parent ?? point).document]));
    // The views ask which methods send a schema, and would otherwise read the services on their own.
    if (!options.compatible) this.#services = loadServices(set, options);
    this.views = new Views(new SchemaViews(set, options), this.tree);
    this.nodes = this.tree.nodes.filter(({ site }) => this.isLinted(site));
    this.references = this.tree.references.filter(({ site }) => this.isLinted(site));
    const roots = this.nodes.filter(({ parent }) => !parent);
    this.readings = this.views.read(roots).filter(({ site }) => this.isLinted(site));
    this.compositions = compositionsOf(set, extensions, this.views);
    this.#findGaps();
  }

  /** The release that this set's ucp.dev URLs mean. */
  get release(): string {
    const inUse = releaseInUse(this.set);
    return this.options.release ?? inUse ?? releaseNamedBy(this.documents) ?? newestRelease();
  }

  get services(): readonly Service[] {
    this.#services ??= loadServices(this.set, this.options);
    return this.#services.filter(({ document }) => this.#linted.has(document));
  }

  /** Each place where several schemas apply to one value, an extension and its base among them. */
  get merges(): readonly Merge[] {
    if (this.#merges) return this.#merges;
    const finder = new MergeFinder();
    const written = this.readings.flatMap(({ schema, lookup, view }) => finder.find([schema], lookup, view));
    const composed = this.compositions.flatMap(({ base, additions, view }) =>
      additions
        .filter((addition) => this.isLinted(addition))
        .flatMap((addition) => finder.find([base, addition].map(refTo), this.views.lookupIn(view), view)),
    );
    this.#merges = [...written, ...composed];
    return this.#merges;
  }

  isLinted(site: Site): boolean {
    return this.#linted.has(site.document);
  }

  /** Whether nothing in a schema's reach was dropped as broken. A proof about any other could be false. */
  isWhole(schema: Schema, lookup: Lookup): boolean {
    if (this.#gaps.size === 0) return true;
    const reached = new Set([schema]);
    for (const part of reached) {
      if (typeof part === "boolean") continue;
      const origin = originOf(part);
      if (origin && this.#gaps.has(keyOf(origin))) return false;
      if (part.$ref !== undefined) reached.add(lookup(part.$ref));
      forEachSubschema(part, (subschema) => reached.add(subschema));
    }
    return true;
  }

  #shippedExtensions(own: readonly Extension[]): Extension[] {
    const outside = own.filter(({ parent }) => !parent || parent.document.release !== undefined);
    if (outside.length === 0) return [];
    const { release } = this;
    const parents = new Set(outside.map(({ parentName }) => parentName));
    const documents = this.set.addPath(releaseFolder(release), { release });
    const ownIds = new Set(this.documents.map(({ id }) => id));
    const others = documents.filter((document) => !ownIds.has(document.id));
    return extensionsIn(this.set, others).filter(({ parentName }) => parents.has(parentName));
  }

  #findGaps(): void {
    for (const { site, target } of this.tree.references) {
      if (!target || this.views.isLoop(keyOf(target))) this.#gaps.add(keyOf(site));
    }
    const byFile = new Map(this.set.documents.map((document) => [document.file, document]));
    for (const { code, place } of this.set.diagnostics) {
      const document = byFile.get(place?.file ?? "");
      const pointer = place?.pointer?.replace(/\/[^/]*$/, "") ?? "";
      if (document && DROPPED_KEYWORD.has(code)) this.#gaps.add(keyOf({ document, pointer }));
    }
  }
}

export function refTo(site: Site): Schema {
  return { $ref: keyOf(site) };
}
