import { existsSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { isVersion } from "@ucp/protocol/versions/releases";
import { DiagnosticError, errorDiagnostic } from "../diagnostics/diagnostic.js";
import type { Document } from "./document.js";
import { splitVersion } from "./identifiers.js";
import { releaseInUse } from "./release-in-use.js";
import { SchemaSet } from "./schema-set.js";

const UCP_ORIGIN = "https://ucp.dev/";

let folder: string | undefined;
let dates: readonly string[] | undefined;

/** The folder of the @ucp/schemas package. */
export function shippedFolder(): string {
  folder ??= dirname(createRequire(import.meta.url).resolve("@ucp/schemas/package.json"));
  return folder;
}

/** Oldest first. */
export function shippedReleases(): string[] {
  dates ??= readdirSync(shippedFolder()).filter((name) => isVersion(name));
  return dates.toSorted();
}

export function newestRelease(): string {
  return shippedReleases().at(-1) ?? "";
}

/** Throws a `DiagnosticError` that lists the shipped releases if this is none of them. */
export function releaseFolder(release: string): string {
  const releases = shippedReleases();
  if (releases.includes(release)) return join(shippedFolder(), release);
  const remedy = `Choose one of ${releases.join(", ")}, or name a folder of schemas instead.`;
  throw new DiagnosticError(
    errorDiagnostic("unknown-release", `Release "${release}" is not shipped.`, remedy),
  );
}

/** The shipped release that the ucp.dev URLs in these documents name, if they name one. */
export function releaseNamedBy(documents: readonly Document[]): string | undefined {
  const releases = shippedReleases();
  return documents
    .flatMap(({ text }) => text.match(/https:\/\/ucp\.dev\/\d{4}-\d{2}-\d{2}\/schemas\//g) ?? [])
    .map((url) => splitVersion(url).version)
    .find((version) => version !== undefined && releases.includes(version));
}

/**
 * A `findMissing` hook that answers ucp.dev URLs from a shipped release, reading only the files asked for.
 * Without `release` it takes the one in use, else the one that the documents name, else the newest.
 */
export function shippedResolver(release?: string): (url: string, set: SchemaSet) => Document | undefined {
  return (url, set) => {
    const { unversioned, version } = splitVersion(url);
    if (!unversioned.startsWith(UCP_ORIGIN)) return undefined;
    const chosen =
      release ?? releaseInUse(set) ?? version ?? releaseNamedBy(set.documents) ?? newestRelease();
    if (!shippedReleases().includes(chosen)) return undefined;
    const origin = { root: releaseFolder(chosen), release: chosen };
    const file = join(origin.root, unversioned.slice(UCP_ORIGIN.length));
    if (file.endsWith(".json") && existsSync(file)) return set.addFile(file, origin);
    return set
      .addPath(origin.root, origin)
      .find(({ id }) => id && splitVersion(id).unversioned === unversioned);
  };
}

export interface SourceOptions {
  /** A folder of schemas, or one file. */
  source?: string | undefined;
  /** The shipped release to load when there is no `source`, and to answer its ucp.dev URLs when there is. */
  release?: string | undefined;
  /** Files or folders of extensions to load beside it. */
  extensions?: readonly string[] | undefined;
}

/** Loads a folder or a shipped release. Mistakes in the files are in the set's `diagnostics`. */
export function loadSchemas({ source, release, extensions = [] }: SourceOptions = {}): SchemaSet {
  if (release !== undefined) releaseFolder(release);
  const set = new SchemaSet({ findMissing: shippedResolver(release) });
  if (source !== undefined) set.addPath(source);
  else {
    const chosen = release ?? releaseOfExtensions(extensions) ?? newestRelease();
    set.addPath(releaseFolder(chosen), { release: chosen });
  }
  for (const extension of extensions) set.addPath(extension);
  return set;
}

function releaseOfExtensions(extensions: readonly string[]): string | undefined {
  const scratch = new SchemaSet();
  return releaseNamedBy(extensions.flatMap((extension) => scratch.addPath(extension)));
}

/** A set of documents held in memory, keyed by relative path. */
export function schemasFrom(documents: Readonly<Record<string, unknown>>): SchemaSet {
  const set = new SchemaSet({ findMissing: shippedResolver() });
  for (const [path, value] of Object.entries(documents)) set.addValue(path, value as Document["value"]);
  return set;
}
