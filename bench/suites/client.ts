import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import type { Suite } from "../measure.js";

/** A browser bundle of these exports, minified and gzipped, in kB: what loads at once, and what loads on first use. */
async function sizesOf(source: string): Promise<[atOnce: number, later: number]> {
  const { outputFiles, metafile } = await build({
    stdin: { contents: source, resolveDir: fileURLToPath(new URL(".", import.meta.url)) },
    bundle: true,
    minify: true,
    splitting: true,
    format: "esm",
    outdir: "/out",
    write: false,
    metafile: true,
  });
  const nameOf = (path: string): string => path.split(/[\\/]/).at(-1) ?? "";
  const chunks = new Map(Object.entries(metafile.outputs).map(([path, chunk]) => [nameOf(path), chunk]));
  const eager = new Set(["stdin.js"]);
  for (const name of eager) {
    for (const { kind, path } of chunks.get(name)?.imports ?? [])
      if (kind === "import-statement") eager.add(nameOf(path));
  }
  const sum = (isEager: boolean): number =>
    outputFiles
      .filter(({ path }) => eager.has(nameOf(path)) === isEager)
      .reduce((total, { contents }) => total + gzipSync(contents, { level: 9 }).length / 1000, 0);
  return [sum(true), sum(false)];
}

export const run: Suite = async () => {
  const [client, later] = await sizesOf('export { connect } from "@ucp/client"');
  const [bindings] = await sizesOf(
    'export { rest, mcp, capabilities } from "@ucp/validators/2026-08-25/services"',
  );
  const detail = `${bindings.toFixed(1)} kB is the validators of every operation and extension`;
  return [
    { name: "connect, gzipped", value: client, unit: "kB", atMost: 45, detail },
    { name: "Signatures and conversions, loaded on first use", value: later, unit: "kB" },
  ];
};
