// Each command starts from one CommonJS file, because loading its many ES modules takes longer than its work.
import { readdirSync } from "node:fs";
import { basename } from "node:path";
import { build } from "esbuild";

// The emitters read files beside their own modules, so the commands that use them are not bundled.
const UNBUNDLED = ["generate.js", "site.js"];

function outsideTheBundle({ path }) {
  const name = basename(path);
  if (path.startsWith("./commands/")) {
    return {
      path: UNBUNDLED.includes(name) ? `.${path}` : `./${name.replace(/js$/, "cjs")}`,
      external: true,
    };
  }
  return /^(\.|@ucp\/)/.test(path) ? undefined : { path, external: true };
}

const commands = readdirSync("dist/commands").filter(
  (name) => name.endsWith(".js") && !UNBUNDLED.includes(name),
);

await build({
  entryPoints: [
    "./dist/index.js",
    "./dist/validate/worker.js",
    ...commands.map((name) => `./dist/commands/${name}`),
  ],
  outdir: "dist/bundled",
  entryNames: "[name]",
  outExtension: { ".js": ".cjs" },
  bundle: true,
  // With "sideEffects": false, esbuild can leave a module that is reached through `export *` uninitialized.
  ignoreAnnotations: true,
  minifyWhitespace: true,
  platform: "node",
  target: "node20",
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "moduleUrl" },
  banner: { js: '"use strict";const moduleUrl=require("node:url").pathToFileURL(__filename).href;' },
  logLevel: "warning",
  plugins: [
    { name: "own-code-only", setup: (bundler) => bundler.onResolve({ filter: /./ }, outsideTheBundle) },
  ],
});
