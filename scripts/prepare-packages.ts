// Adds what packing needs after a build: each package's licence files, and the root package's entry points.
// npm installs only the root from a git URL, so `ucp-toolchain/types` forwards to the bundled `@ucp/types`.
import { copyFileSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { entryPoints, publishedPackages, ROOT } from "./workspace.js";

const forwardFolder = join(ROOT, "dist");
rmSync(forwardFolder, { recursive: true, force: true });

for (const published of publishedPackages()) {
  for (const name of ["LICENSE", "NOTICE"]) copyFileSync(join(ROOT, name), join(published.folder, name));
  for (const specifier of entryPoints(published).keys()) {
    const file = join(forwardFolder, specifier.replace("@ucp/", ""));
    mkdirSync(dirname(file), { recursive: true });
    for (const suffix of [".js", ".d.ts", ".d.cts"])
      writeFileSync(file + suffix, `export * from "${specifier}";\n`);
    writeFileSync(`${file}.cjs`, `module.exports = require("${specifier}");\n`);
  }
}
