import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

export interface Manifest {
  name: string;
  version: string;
  exports: Record<string, string | { types: string }>;
  dependencies?: Record<string, string>;
  scripts?: Record<string, string>;
  ucp?: { releases: string[] };
}

export interface Package {
  folder: string;
  manifest: Manifest;
}

export function readManifest(folder: string): Manifest {
  return JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
}

export function publishedPackages(): Package[] {
  const folders = readdirSync(join(ROOT, "packages")).map((name) => join(ROOT, "packages", name));
  return [join(ROOT, "schemas"), ...folders].map((folder) => ({ folder, manifest: readManifest(folder) }));
}

/** A pattern that opens a package's whole build serves our own packages only, and promises nothing. */
function isInternal(subpath: string, types: string): boolean {
  return subpath.endsWith("*") && types === "./dist/*.d.ts";
}

/** Every module specifier that a built package offers to users, with its declaration file. */
export function entryPoints({ folder, manifest }: Package): Map<string, string> {
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).map((path) => `./${path}`);
  const entries = new Map<string, string>();
  for (const [subpath, target] of Object.entries(manifest.exports)) {
    if (typeof target === "string" || isInternal(subpath, target.types)) continue;
    const [before = "", after] = target.types.split("*");
    for (const file of files.sort()) {
      const matches = after === undefined ? file === before : file.startsWith(before) && file.endsWith(after);
      if (!matches) continue;
      const specifier =
        manifest.name + subpath.slice(1).replace("*", file.slice(before.length, -(after?.length ?? 0)));
      if (!entries.has(specifier)) entries.set(specifier, join(folder, file));
    }
  }
  return entries;
}

/** The module specifiers that a package's `exports.txt` promises. */
export function listedEntryPoints({ folder }: Package): string[] {
  const list = join(folder, "exports.txt");
  return existsSync(list) ? (readFileSync(list, "utf8").match(/^@.*/gm) ?? []) : [];
}

/** Whether Jest, CommonJS and node10 resolution can load it. */
export function hasCommonJs({ manifest }: Package): boolean {
  return manifest.scripts?.build?.includes("commonjs/build.ts") ?? false;
}

export function documentationPages(): string[] {
  const readmes = [ROOT, ...publishedPackages().map(({ folder }) => folder)].map((one) =>
    join(one, "README.md"),
  );
  const pages = readdirSync(join(ROOT, "docs"), { recursive: true, encoding: "utf8" }).sort();
  return [
    ...readmes,
    ...pages.filter((page) => page.endsWith(".md")).map((page) => join(ROOT, "docs", page)),
  ];
}
