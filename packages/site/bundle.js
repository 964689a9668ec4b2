// The theme is copied into each site as two files, so that it needs only what VitePress brings.
import { build } from "esbuild";

await build({
  entryPoints: { theme: "theme/index.ts" },
  outdir: "dist",
  outExtension: { ".js": ".js.txt", ".css": ".css.txt" },
  bundle: true,
  format: "esm",
  mainFields: ["module", "main"],
  external: ["vue", "vitepress"],
  logLevel: "warning",
});
