import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { emitValidators } from "@ucp/codegen/validators";
import type { Model } from "@ucp/core";
import { build } from "esbuild";
import { type Figure, timeProcesses } from "../measure.js";

/** Generates a model's validators into a folder, and gives the path of their module. */
export async function generateInto(folder: string, model: Model): Promise<string> {
  for (const { path, text } of await emitValidators(model)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return join(folder, "validators/index.js");
}

async function gzippedKilobytes(name: string, from: string): Promise<number> {
  const { outputFiles } = await build({
    stdin: { contents: `export { ${name} } from ${JSON.stringify(from)};`, resolveDir: import.meta.dirname },
    bundle: true,
    minify: true,
    format: "esm",
    platform: "browser",
    write: false,
  });
  return gzipSync(outputFiles[0]?.text ?? "").length / 1000;
}

/** The bundle size and cold import time of each release's module. */
export async function footprint(modules: ReadonlyMap<string, string>): Promise<Figure[]> {
  // The SDK's ES module build does not load in plain Node, so its CommonJS build is the one timed.
  const sdkFile = createRequire(import.meta.url).resolve("@ucp-js/sdk");
  const imports = [sdkFile, ...modules.values()].map(
    (file) => `import ${JSON.stringify(pathToFileURL(file))}`,
  );
  const commands = ["0", ...imports].map((script) => ["--input-type=module", "-e", script]);
  // Throws if one fails, which would otherwise pass for a quick import.
  for (const command of commands) execFileSync(process.execPath, command);
  const [bare = 0, sdk = 0, ...times] = timeProcesses(commands, 15);
  const sdkSize = await gzippedKilobytes("CheckoutCreateRequestSchema", "@ucp-js/sdk");
  const figures: Figure[] = [];
  for (const [index, [release, file]] of [...modules].entries()) {
    const time = times[index] ?? Number.NaN;
    figures.push(
      {
        name: `${release}: bundle of checkoutCreateRequest`,
        value: await gzippedKilobytes("checkoutCreateRequest", file),
        unit: "kB gzipped",
        atMost: 12.5,
        detail: `@ucp-js/sdk ${sdkSize.toFixed(1)} kB`,
      },
      {
        name: `${release}: a process that imports it`,
        value: time / sdk,
        unit: "× @ucp-js/sdk",
        atMost: 1,
        detail: `${time.toFixed(0)} ms; @ucp-js/sdk ${sdk.toFixed(0)} ms; no import ${bare.toFixed(0)} ms`,
      },
    );
  }
  return figures;
}
