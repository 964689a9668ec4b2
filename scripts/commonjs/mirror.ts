import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, posix, sep } from "node:path";
import { transform } from "esbuild";
import { type BuiltManifest, MIRROR, ownModule } from "./manifest.js";

/** The modules and declarations under the folders and files that a package's entry points start with. */
function builtFiles(folder: string, { exports, imports }: BuiltManifest): string[] {
  const paths = Object.values({ ...exports, ...imports }).flatMap((target) =>
    typeof target === "string" ? [] : [target.types, target.default],
  );
  return [...new Set(paths.map((path) => path.split("/")[1] ?? ""))]
    .flatMap((top) =>
      statSync(join(folder, top)).isDirectory()
        ? readdirSync(join(folder, top), { recursive: true, encoding: "utf8" }).map((path) => join(top, path))
        : top,
    )
    .map((path) => path.replaceAll(sep, "/"))
    .filter((path) => /\.(js|d\.ts)$/.test(path));
}

/** The mirror's own package.json hides the package's name and `imports`, and node10 knows neither. */
function withRelativeImports(text: string, path: string, manifest: BuiltManifest): string {
  return text.replace(/(?<=\bfrom |\bimport[ (])"([@#][^"\s]+)"/g, (quoted, specifier: string) => {
    const module = ownModule(manifest, specifier);
    if (module === undefined) return quoted;
    return JSON.stringify(posix.relative(posix.dirname(path), module).replace(/^(?!\.\.\/)/, "./"));
  });
}

async function toCommonJs(text: string, sourcefile: string): Promise<string> {
  const { code } = await transform(text, {
    sourcefile,
    format: "cjs",
    // Jest refuses import() unless it is started with an experimental flag.
    supported: { "dynamic-import": false },
    logOverride: { "empty-import-meta": "error" },
    banner: '"use strict";',
  });
  return code;
}

/** Writes a CommonJS copy of each built module, and a copy of its declarations, under `cjs/`. */
export async function writeMirror(folder: string, manifest: BuiltManifest): Promise<void> {
  rmSync(join(folder, MIRROR), { recursive: true, force: true });
  const write = (path: string, text: string): void => {
    mkdirSync(dirname(join(folder, MIRROR, path)), { recursive: true });
    writeFileSync(join(folder, MIRROR, path), text);
  };
  write("package.json", '{ "type": "commonjs" }\n');
  await Promise.all(
    builtFiles(folder, manifest).map(async (path) => {
      const text = withRelativeImports(readFileSync(join(folder, path), "utf8"), path, manifest);
      write(path, path.endsWith(".js") ? await toCommonJs(text, path) : text);
    }),
  );
}
