import { basename, resolve } from "node:path";
import {
  buildModel,
  DiagnosticError,
  formatDiagnostic,
  formatPlace,
  type Json,
  listFiles,
  loadSchemas,
  parseFile,
  printable,
} from "@ucp/core";
import { checkExamples } from "@ucp/docs-macros/examples";
import { type Context, EXIT } from "../support/context.js";
import { printDiagnostics } from "../support/report.js";
import { type DocsFlags, reading, readPages, refuse, sourcesFrom } from "./input.js";

export async function check(paths: string[], flags: DocsFlags, context: Context): Promise<number> {
  const pages = readPages(paths);
  const scaffolds = flags.scaffolds === undefined ? undefined : readScaffolds(flags.scaffolds);
  const model = buildModel(loadSchemas(await sourcesFrom(flags, paths)));
  const results = checkExamples(pages, model, { scaffolds, ucpVersion: flags.ucpVersion });
  printDiagnostics(model.diagnostics, context);

  const counts = { passed: 0, failed: 0, error: 0, skipped: 0 };
  for (const { status } of results) counts[status]++;
  const lines = [
    ...results.flatMap(({ place, reason }) =>
      reason === undefined
        ? []
        : printable(`${formatPlace({ ...place, column: undefined })}: skipped: ${reason}`),
    ),
    ...results.flatMap(({ diagnostics }) => diagnostics.map(formatDiagnostic)),
    `${counts.passed} passed, ${counts.failed} failed, ${counts.error} errors, ${counts.skipped} skipped`,
  ];
  context.stdout.write(`${lines.join("\n")}\n`);
  return counts.failed + counts.error > 0 ? EXIT.findings : EXIT.ok;
}

function readScaffolds(folder: string): Map<string, Json> {
  const files = reading(folder, () => listFiles(resolve(folder), /\.json$/));
  if (files.length === 0)
    refuse("usage", "No scaffold was found here.", "Name a folder of .json files.", folder);
  return new Map(
    files.map((file) => {
      const parsed = parseFile(file);
      if (!parsed.ok) throw new DiagnosticError(parsed.diagnostics);
      return [basename(file, ".json"), parsed.value];
    }),
  );
}
