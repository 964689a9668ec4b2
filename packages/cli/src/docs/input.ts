import { isUtf8 } from "node:buffer";
import { readFileSync, statSync } from "node:fs";
import { basename, relative, resolve, sep } from "node:path";
import { DiagnosticError, errorDiagnostic, fileDiagnostic, listFiles, type SourceOptions } from "@ucp/core";
import { withLineFeeds } from "@ucp/core/internal/load/lines";
import { decodeStrictly, encodingOf } from "@ucp/core/internal/load/parse-encoding";
import type { Page } from "@ucp/docs-macros";
import { type Config, readConfig } from "../support/config.js";
import { checkoutSourceOf } from "./ucp-checkout.js";

export interface DocsFlags {
  source?: string;
  release?: string;
  extension?: string[];
  ucpVersion?: string;
  config?: string;
  scaffolds?: string;
  check?: boolean;
  watch?: boolean;
  mkdocs?: boolean;
}

/** The flags laid over the config file. With neither, pages of the UCP repository get its schemas. */
export async function sourcesFrom(
  flags: DocsFlags,
  [path = "."]: readonly string[],
): Promise<SourceOptions & Pick<Config, "operations">> {
  const config = await readConfig(flags.config);
  const unnamed = (): string | undefined =>
    config.source ?? (config.release ? undefined : checkoutSourceOf(path));
  return {
    source: flags.source ?? (flags.release === undefined ? unnamed() : undefined),
    release: flags.release ?? config.release,
    extensions: flags.extension ?? config.extensions,
    operations: config.operations,
  };
}

export function reading<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (cause) {
    throw new DiagnosticError(fileDiagnostic("read", path, cause));
  }
}

/** A page's path starts from the folder that was named. */
export function readPages(paths: readonly string[]): Page[] {
  const pages = paths.flatMap((path) => {
    if (!reading(path, () => statSync(path).isDirectory())) return [readPage(resolve(path), basename(path))];
    const files = reading(path, () => listFiles(resolve(path), /\.(md|markdown)$/i));
    if (files.length === 0)
      refuse("no-pages", "No page was found here.", "Name a folder of .md files.", path);
    return files.map((file) => readPage(file, relative(path, file).replaceAll(sep, "/")));
  });
  return [...new Map(pages.map((page) => [page.file, page])).values()];
}

function readPage(file: string, path: string): Page {
  const bytes = reading(file, () => readFileSync(file));
  // A UTF-8 page keeps its byte order mark, so that it is written back as it came.
  const text =
    encodingOf(bytes) === "utf-8" ? isUtf8(bytes) && bytes.toString() : decodeStrictly(file, bytes);
  if (typeof text !== "string")
    refuse("invalid-page", "This page is not UTF-8 text.", "Save it as UTF-8.", file);
  return { file, path, text: withLineFeeds(text) };
}

export function refuse(code: string, message: string, remedy: string, file: string): never {
  throw new DiagnosticError(errorDiagnostic(code, message, remedy, { file }));
}
