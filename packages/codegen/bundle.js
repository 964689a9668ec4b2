// Prepares the run-time code that generated folders carry, so that users of the generator need no bundler.
import { readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const { outputFiles } = await build({
  entryPoints: {
    ajv: "@ucp/standalone/validators/ajv-runtime",
    validators: "@ucp/standalone/validators/index",
    services: "@ucp/standalone/services/index",
  },
  outdir: "dist",
  outExtension: { ".js": ".runtime.txt" },
  bundle: true,
  format: "esm",
  platform: "neutral",
  target: "es2022",
  write: false,
  logLevel: "warning",
});

// These comments name the source files, which mean nothing in a user's folder.
const withoutLineComments = (text) => text.replace(/^\/\/ .*\n/gm, "");

for (const { path, text } of outputFiles) writeFileSync(path, withoutLineComments(text));
writeFileSync(
  "dist/services.api.txt",
  withoutLineComments(readFileSync("../standalone/dist/services/api.d.ts", "utf8")),
);
