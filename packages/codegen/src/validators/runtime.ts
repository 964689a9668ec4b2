import { fileURLToPath } from "node:url";
import { build } from "esbuild";

let bundled: Promise<string> | undefined;

/** The code that printed validators call, as one ES module. */
export function bundleRuntime(): Promise<string> {
  bundled ??= build({
    stdin: {
      contents: 'export * from "@ucp/core/validate/standalone";',
      resolveDir: fileURLToPath(new URL(".", import.meta.url)),
    },
    conditions: import.meta.url.endsWith(".ts") ? ["ucp-source"] : [],
    bundle: true,
    format: "esm",
    platform: "neutral",
    target: "es2022",
    tsconfigRaw: {},
    write: false,
    logLevel: "silent",
    // The comments name each source file by a path that depends on where the command runs.
  }).then(({ outputFiles }) => outputFiles.map(({ text }) => text.replace(/^\/\/ .*\n/gm, "")).join(""));
  return bundled;
}
