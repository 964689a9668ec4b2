import { mkdirSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { DiagnosticError, errorDiagnostic } from "@ucp/core";

/** The part of VitePress that is used. It is no dependency, since most users never build a site. */
export interface VitePress {
  build(root: string, options: { outDir: string; base: string }): Promise<void>;
  createServer(root: string, options: { host: string; port: number }): Promise<DevServer>;
}

export interface DevServer {
  readonly resolvedUrls: { local: string[] } | null;
  listen(): Promise<DevServer>;
  close(): Promise<void>;
}

/** The manifest of the user's own copy, or else of one beside this package. */
export function findVitePress(): string {
  for (const from of [resolve("package.json"), import.meta.url]) {
    try {
      const require = createRequire(from);
      if (require("vitepress/package.json").version.startsWith("1."))
        return require.resolve("vitepress/package.json");
    } catch {
      // The next place may have it.
    }
  }
  const remedy = "Install it: npm install --save-dev vitepress@1.6.4";
  throw new DiagnosticError(
    errorDiagnostic("missing-vitepress", "A site needs VitePress 1, which is not installed.", remedy),
  );
}

/** Lets a project outside the user's folder find VitePress and its Vue. */
export function loadVitePress(manifest: string, root: string): Promise<VitePress> {
  const require = createRequire(manifest);
  mkdirSync(join(root, "node_modules"));
  for (const name of ["vitepress", "vue"]) {
    symlinkSync(
      dirname(require.resolve(`${name}/package.json`)),
      join(root, "node_modules", name),
      "junction",
    );
  }
  return import(pathToFileURL(require.resolve("vitepress")).href);
}
