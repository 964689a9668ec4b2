import { fileURLToPath } from "node:url";
import { build } from "esbuild";

/** Whether this package runs from its TypeScript source, as it does in tests. */
export const RUNS_FROM_SOURCE: boolean = import.meta.url.endsWith(".ts");

/** One of our own modules with all that it imports, as the text of one ES module for any platform. */
export async function bundleModule(specifier: string): Promise<string> {
  const { outputFiles } = await build({
    stdin: {
      contents: `export * from ${JSON.stringify(specifier)};`,
      loader: "ts",
      resolveDir: fileURLToPath(new URL(".", import.meta.url)),
    },
    conditions: RUNS_FROM_SOURCE ? ["ucp-source"] : [],
    bundle: true,
    format: "esm",
    platform: "neutral",
    target: "es2022",
    tsconfigRaw: {},
    write: false,
    logLevel: "silent",
  });
  // The comments name each source file by a path that depends on where the command runs.
  return outputFiles.map(({ text }) => text.replace(/^\/\/ .*\n/gm, "")).join("");
}
