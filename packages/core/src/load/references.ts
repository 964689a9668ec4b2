import { statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { didYouMean } from "@ucp/protocol/json/nearest-name";
import { parsePointer, percentDecoded } from "@ucp/protocol/json/pointer";
import { isObject } from "@ucp/protocol/json/value";
import { childOf, type Document, placeOf, type Site, valueAt } from "./document.js";
import { absoluteUri, type Resource, resourcesOf, retrievalUri, splitVersion } from "./identifiers.js";
import { neighbourWithId } from "./neighbours.js";
import type { SchemaSet } from "./schema-set.js";

/** Finds the target of a `$ref` without the network: by `$id`, then by path, then by published URL. */
export class References {
  readonly #resources = new Map<Document, Resource[]>();
  readonly #byUri = new Map<string, Resource>();
  readonly #byUnversionedUri = new Map<string, Resource>();
  readonly #releaseByOrigin = new Map<string, string>();
  readonly #targets = new Map<Resource, Map<string, Site>>();
  readonly #warnedUris = new Set<string>();
  readonly #set: SchemaSet;

  constructor(set: SchemaSet) {
    this.#set = set;
  }

  index(document: Document): void {
    const resources = resourcesOf(document);
    this.#resources.set(document, resources);
    for (const resource of resources) {
      const { unversioned } = splitVersion(resource.uri);
      if (!this.#byUri.has(resource.uri)) this.#byUri.set(resource.uri, resource);
      if (!this.#byUnversionedUri.has(unversioned)) this.#byUnversionedUri.set(unversioned, resource);
    }
    if (resources[0]) this.#byUri.set(retrievalUri(document), resources[0]);
  }

  /** The schema that an absolute URL names, whether or not the URL carries a version. */
  findUrl(url: string): Site | undefined {
    const uri = absoluteUri(url, "memory:/") ?? url;
    return (this.#byUri.get(uri) ?? this.#findPublished(uri))?.site;
  }

  resolve(from: Site, ref: string): Site | undefined {
    const base = this.#enclosing(from);
    const targets = this.#targets.get(base) ?? new Map<string, Site>();
    this.#targets.set(base, targets);
    const known = targets.get(ref);
    if (known) return known;
    const [address = "", ...fragment] = ref.split("#");
    const at = childOf(from, "$ref");
    const resource = address === "" ? base : this.#findResource(base, address, at);
    const target = resource && this.#findFragment(resource, percentDecoded(fragment.join("#")), at);
    if (target) targets.set(ref, target);
    return target;
  }

  /** Where each reference of a document has led so far, by its resource's pointer and its text. */
  followedFrom(document: Document): Map<string, Site> {
    const followed = new Map<string, Site>();
    for (const resource of this.#resources.get(document) ?? []) {
      for (const [ref, target] of this.#targets.get(resource) ?? [])
        followed.set(JSON.stringify([resource.site.pointer, ref]), target);
    }
    return followed;
  }

  /** Whether a `$dynamicRef` could reach another schema than its static target. */
  isDynamic(target: Site, ref: string): boolean {
    const anchor = ref.slice(ref.indexOf("#") + 1);
    const declares = (resource: Resource): boolean => resource.dynamicAnchors.has(anchor);
    return (
      declares(this.#enclosing(target)) && [...this.#resources.values()].flat().filter(declares).length > 1
    );
  }

  #enclosing({ document, pointer }: Site): Resource {
    const resource = this.#resources
      .get(document)
      ?.findLast(({ site }) => pointer === site.pointer || pointer.startsWith(`${site.pointer}/`));
    if (!resource) throw new Error(`${document.path} belongs to another schema set`);
    return resource;
  }

  #rootResource(document: Document | undefined): Resource | undefined {
    return document && this.#resources.get(document)?.[0];
  }

  #findResource(base: Resource, address: string, at: Site): Resource | undefined {
    const uri = absoluteUri(address, base.uri) ?? address;
    const { document } = at;
    const isRelative = !URL.canParse(address);
    const file =
      isRelative && document.root ? resolve(dirname(document.file), percentDecoded(address)) : undefined;
    const neighbour = (): Resource | undefined =>
      isRelative ? this.#findNeighbour(at, address, file, uri) : undefined;
    const found =
      this.#byUri.get(uri) ?? neighbour() ?? this.#findPublished(uri) ?? this.#findById(document, uri);
    if (found && !isRelative) this.#checkRelease(uri, found, at);
    if (found || (file && this.#set.isBroken(file))) return found;
    const names = this.#set.documents.map(({ path }) => path.slice(path.lastIndexOf("/") + 1));
    const name = address.slice(address.lastIndexOf("/") + 1);
    const hint = names.includes(name) ? "" : didYouMean(name, names);
    const remedy = `${hint}Correct the reference, or add a file with that path or $id.`;
    this.#set.reportAt(at, "missing-reference", `No schema is at "${address}".`, remedy);
    return undefined;
  }

  #findNeighbour(at: Site, address: string, file: string | undefined, uri: string): Resource | undefined {
    const { root, release, id } = at.document;
    const loaded = this.#byUri.get(absoluteUri(address, retrievalUri(at.document)) ?? "");
    const origin = { ...(root && { root }), ...(release && { release }) };
    const found =
      loaded ?? (file && isFile(file) ? this.#rootResource(this.#set.addFile(file, origin)) : undefined);
    const foundId = found?.site.document.id;
    const disagrees =
      found && id && foundId && splitVersion(found.uri).unversioned !== splitVersion(uri).unversioned;
    // A shipped release mirrors the published $ids, and its users cannot change them.
    if (disagrees && !release && !this.#warnedUris.has(uri)) {
      this.#warnedUris.add(uri);
      this.#set.report({
        code: "id-path-mismatch",
        severity: "warning",
        message: `By $id, "${address}" means ${uri}, but the file at that path is ${foundId}. The file is used.`,
        remedy: "Make each $id mirror its file's path, so that other tools find the same schema.",
        place: placeOf(at),
      });
    }
    return found;
  }

  #findById(from: Document, uri: string): Resource | undefined {
    const { root, release } = from;
    const file = root && !release && !uri.startsWith("file:") ? neighbourWithId(from, uri) : undefined;
    return file ? this.#rootResource(this.#set.addFile(file, { root })) : undefined;
  }

  #findPublished(uri: string): Resource | undefined {
    const { unversioned } = splitVersion(uri);
    return (
      this.#byUnversionedUri.get(unversioned) ??
      this.#findByUrlPath(unversioned) ??
      this.#rootResource(this.#set.options.findMissing?.(uri, this.#set))
    );
  }

  /** A site serves its source folder as it lies, so a URL's path can name a file whose `$id` differs. */
  #findByUrlPath(url: string): Resource | undefined {
    if (!/^https?:/.test(url) || !URL.canParse(url)) return undefined;
    const { origin, pathname } = new URL(url);
    const document = this.#set.documentAt(percentDecoded(pathname.slice(1)));
    const isOnOrigin = ({ id }: Document): boolean => id?.startsWith(`${origin}/`) ?? false;
    // A file without a $id is taken to be on the site that its neighbours are on.
    const peers = document?.id === undefined ? this.#set.documents : [document];
    return document && peers.some(isOnOrigin) ? this.#rootResource(document) : undefined;
  }

  #checkRelease(uri: string, found: Resource, at: Site): void {
    const { version } = splitVersion(uri);
    if (version === undefined) return;
    const { origin } = new URL(uri);
    const inUse =
      found.site.document.release ??
      this.#releaseByOrigin.get(origin) ??
      splitVersion(found.uri).version ??
      version;
    this.#releaseByOrigin.set(origin, inUse);
    if (version === inUse) return;
    const message = `This reference names release ${version}, but ${inUse} is in use.`;
    const remedy = `Refer to one release throughout, or choose this one with --release ${version}.`;
    this.#set.reportAt(at, "mixed-releases", message, remedy);
  }

  #findFragment(resource: Resource, fragment: string, at: Site): Site | undefined {
    const { document, pointer } = resource.site;
    const isPointer = fragment === "" || fragment.startsWith("/");
    const target = isPointer ? { document, pointer: pointer + fragment } : resource.anchors.get(fragment);
    if (target && valueAt(target) !== undefined) return target;
    const parent = valueAt({ document, pointer: pointer + fragment.replace(/\/?[^/]*$/, "") });
    const siblings = isPointer && isObject(parent) ? Object.keys(parent) : resource.anchors.keys();
    const hint = didYouMean(parsePointer(fragment).at(-1) ?? fragment, siblings);
    const message = `${document.path} has nothing at "#${fragment}".`;
    this.#set.reportAt(at, "missing-anchor", message, `${hint}Correct the reference, or add the definition.`);
    return undefined;
  }
}

function isFile(file: string): boolean {
  try {
    return statSync(file).isFile();
  } catch {
    return false;
  }
}
