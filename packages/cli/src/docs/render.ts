import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { buildModel, displayPath, loadSchemas, throwOnErrors } from "@ucp/core";
import { countOf } from "@ucp/core/internal/report/index";
import { loadServices, schemaRootsOf } from "@ucp/core/services";
import { type Page, renderPages } from "@ucp/docs-macros";
import { type Context, EXIT } from "../support/context.js";
import { staleFiles, writeOutput } from "../support/output.js";
import { printDiagnostics } from "../support/report.js";
import { filesReadBy, watchAndRun } from "../support/watch.js";
import { type DocsFlags, readPages, refuse, sourcesFrom } from "./input.js";
import { assetsIn, mkdocsFileOf, ucpVersionIn } from "./mkdocs.js";

/** Tells copied files, which a later run may remove, from those of `ucpc generate`. */
const ASSETS_MARK = {
  path: ".ucpc-assets",
  text: "ucpc docs render copies the files beside the pages here.\n",
};

type RenderFlags = DocsFlags & { out: string };

export async function render(paths: string[], flags: RenderFlags, context: Context): Promise<number> {
  if (!flags.watch) return renderOnce(paths, flags, context);
  const { source, extensions = [] } = await sourcesFrom(flags, paths);
  const inputs = [...paths, ...extensions, ...(source === undefined ? [] : [source])];
  return watchAndRun(inputs, flags.out, (alsoWatch) => renderOnce(paths, flags, context, alsoWatch), context);
}

async function renderOnce(
  paths: string[],
  flags: RenderFlags,
  context: Context,
  alsoWatch?: (files: string[]) => void,
): Promise<number> {
  const { out } = flags;
  const mkdocsFile = flags.mkdocs === false ? undefined : mkdocsFileOf(paths);
  const isMkdocs = flags.mkdocs ?? mkdocsFile !== undefined;
  const ucpVersion = flags.ucpVersion ?? (await ucpVersionIn(mkdocsFile));
  const pages = readPages(paths);
  checkDestinations(pages, out);
  const sources = await sourcesFrom(flags, paths);
  const set = loadSchemas(sources);
  const services = loadServices(set, sources);
  const model = buildModel(set, { extraRoots: schemaRootsOf(services) });
  alsoWatch?.(filesReadBy(set));
  const { diagnostics, calls, ...rendered } = renderPages(pages, model, {
    services,
    ucpVersion,
    keepNamesWhole: isMkdocs,
  });
  throwOnErrors(diagnostics);
  printDiagnostics(diagnostics, context);

  const assets = isMkdocs ? assetsIn(paths, out) : [];
  const files = [...rendered.files, ...assets, ...(assets.length > 0 ? [ASSETS_MARK] : [])];
  const stale = staleFiles(out, files);
  const wanted = new Set(files.map(({ path }) => path));
  const mayHoldAssets = existsSync(join(out, ASSETS_MARK.path));
  if (!mayHoldAssets && stale.some((path) => !wanted.has(path) && !/\.(md|markdown)$/i.test(path))) {
    refuse("usage", 'This folder holds the output of "ucpc generate".', "Choose another with --out.", out);
  }
  if (!flags.check) {
    writeOutput(out, files);
    const counts = `${countOf(calls, "macro call")} in ${countOf(pages.length, "page")}`;
    context.stderr.write(`Rendered ${counts} to ${displayPath(out)}.\n`);
    return EXIT.ok;
  }
  for (const path of stale) context.stdout.write(`stale: ${displayPath(join(out, path))}\n`);
  const verdict = stale.length > 0 ? "is out of date. Run the command without --check" : "is up to date";
  context.stderr.write(`${displayPath(out)} ${verdict}.\n`);
  return stale.length > 0 ? EXIT.findings : EXIT.ok;
}

function checkDestinations(pages: readonly Page[], out: string): void {
  const sources = new Set(pages.map(({ file }) => file));
  const taken = new Map<string, string>();
  for (const { path, file } of pages) {
    if (sources.has(resolve(out, path))) {
      refuse("usage", "The output would replace a page.", "Choose another folder with --out.", file);
    }
    const other = taken.get(path);
    if (other !== undefined) {
      const message = `This page and ${displayPath(other)} would both be written to ${path}.`;
      refuse("usage", message, "Name the folder that holds both.", file);
    }
    taken.set(path, file);
  }
}
