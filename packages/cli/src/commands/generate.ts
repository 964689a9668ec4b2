import { join, resolve } from "node:path";
import { DiagnosticError, displayPath, errorDiagnostic, type Model } from "@ucp/core";
import { rememberOutput } from "@ucp/core/internal/model/reuse";
import { emitOutputs } from "../generate/emit.js";
import { loadInput } from "../generate/input.js";
import { type Flags, OUTPUTS, type Settings, settingsFrom } from "../generate/settings.js";
import { collect, createCommand } from "../support/command.js";
import { CONFIG_FILE } from "../support/config.js";
import { type Context, EXIT, type RunCommand } from "../support/context.js";
import { staleFiles, writeOutput } from "../support/output.js";
import { printDiagnostics } from "../support/report.js";
import { filesReadBy, watchAndRun } from "../support/watch.js";

export const run: RunCommand = async (args, context) => {
  const flags = createCommand("generate", context)
    .description("Write per-operation types, validators, docs and schemas.")
    .option("--source <dir>", "a folder of schemas (default: the newest shipped release)")
    .option("--release <date>", "the shipped release to use")
    .option("--extension <path>", "a file or folder of extension schemas; may be repeated", collect)
    .option("--extension-only", "write only what the extensions add, and import the rest from our packages")
    .option("--no-extension-only", "write everything, whatever the config file says")
    .option("--profile <file>", "generate only the capabilities that this profile lists")
    .option("--out <dir>", "the folder to write")
    .option("--emit <list>", `any of ${OUTPUTS.join(", ")} (default: the first five)`, collect)
    .option("--lang <list>", "models for other languages, such as python,go,java", collect)
    .option("--types-from <module>", "import the validators' types from this module instead of writing them")
    .option("--config <file>", `the settings file (default: ${CONFIG_FILE})`)
    .option("--check", "write nothing, and exit with 1 if the output is stale")
    .option("--watch", "run again whenever an input changes")
    .parse(args, { from: "user" })
    .opts<Flags>();
  const settings = await settingsFrom(flags);
  if (!flags.watch) return generate(settings, flags, context);
  const { source, extensions = [], profile, out } = settings;
  const inputs = [source, ...extensions, profile, flags.config ?? CONFIG_FILE].filter(
    (path) => path !== undefined,
  );
  let previous: Model | undefined;
  return watchAndRun(
    inputs,
    out,
    async (alsoWatch) =>
      generate(await settingsFrom(flags), flags, context, (model) => {
        alsoWatch(filesReadBy(model.set));
        rememberOutput(model, previous);
        previous = model;
      }),
    context,
  );
};

async function generate(
  settings: Settings,
  { check }: Flags,
  context: Context,
  onLoaded?: (model: Model) => void,
): Promise<number> {
  const { out, outputs, languages } = settings;
  const input = await loadInput(settings);
  onLoaded?.(input.model);
  const { files, notes } = await emitOutputs(input, settings);
  printDiagnostics(input.model.diagnostics, context);
  for (const note of notes) context.stderr.write(`${note}\n`);
  const folders = [...new Set(files.map(({ path }) => path.slice(0, path.indexOf("/"))))];
  checkApart(settings, folders);
  const scope = [...outputs, ...languages];
  if (!check) {
    writeOutput(out, files, { scope });
    context.stderr.write(`Generated ${files.length} files in ${displayPath(out)}: ${folders.join(", ")}.\n`);
    return EXIT.ok;
  }
  const stale = staleFiles(out, files, { scope });
  for (const path of stale) context.stdout.write(`stale: ${displayPath(join(out, path))}\n`);
  const verdict = stale.length > 0 ? "is out of date. Run the command without --check" : "is up to date";
  context.stderr.write(`${displayPath(out)} ${verdict}.\n`);
  return stale.length > 0 ? EXIT.findings : EXIT.ok;
}

/** Output among the inputs would be read as schemas by the next run. A folder of its own inside one is skipped. */
function checkApart({ source, extensions = [], out }: Settings, folders: readonly string[]): void {
  const written = ["", ...folders].map((folder) => resolve(out, folder));
  const input = [source, ...extensions].find((path) => path !== undefined && written.includes(resolve(path)));
  if (input === undefined) return;
  const message = `The output would be written among the schemas in "${displayPath(input)}".`;
  const remedy = "Give it a folder of its own, such as --out generated.";
  throw new DiagnosticError(errorDiagnostic("usage", message, remedy));
}
