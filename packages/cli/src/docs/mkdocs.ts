import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { listFiles } from "@ucp/core";
import type { FolderFile } from "../support/output-folder.js";
import { reading } from "./input.js";

const NOT_A_PAGE = /(?<!\.md|\.markdown)$/i;

/** The MkDocs settings beside a folder of pages. */
export function mkdocsFileOf(paths: readonly string[]): string | undefined {
  return foldersAmong(paths)
    .flatMap((folder) => ["mkdocs.yml", "mkdocs.yaml"].map((name) => join(dirname(resolve(folder)), name)))
    .find(existsSync);
}

/** The site's `extra.ucp_version`, which its macros plugin would fill in. */
export async function ucpVersionIn(file: string | undefined): Promise<string | undefined> {
  if (file === undefined) return undefined;
  const { parseDocument } = await import("yaml");
  // MkDocs files carry Python tags, so the document is searched and never built.
  const text = reading(file, () => readFileSync(file, "utf8"));
  const version = parseDocument(text, { schema: "failsafe" }).getIn(["extra", "ucp_version"]);
  return typeof version === "string" && /^[\w.+-]+$/.test(version) ? version : undefined;
}

/** Images, styles and all else that MkDocs expects in the folder of its pages. */
export function assetsIn(paths: readonly string[], out: string): FolderFile[] {
  const assets = foldersAmong(paths).flatMap((folder) =>
    reading(folder, () => listFiles(resolve(folder), NOT_A_PAGE))
      .filter((file) => !file.startsWith(resolve(out) + sep))
      .map((file) => ({
        path: relative(folder, file).replaceAll(sep, "/"),
        text: reading(file, () => readFileSync(file)),
      })),
  );
  return [...new Map(assets.map((asset) => [asset.path, asset])).values()];
}

function foldersAmong(paths: readonly string[]): string[] {
  return paths.filter((path) => statSync(path, { throwIfNoEntry: false })?.isDirectory());
}
