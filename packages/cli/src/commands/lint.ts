import { DiagnosticError, type Place, parseFile, placeAtPointer } from "@ucp/core";
import { countOf, formatReport, REPORT_FORMATS, type ReportFormat } from "@ucp/core/internal/report/index";
import { LINT_RULES, type LintOptions, type LintResult, lint, planFixes } from "@ucp/lint/lint";
import { Option } from "commander";
import { formatLintJson } from "../lint/json.js";
import { tuneForShortRun } from "../lint/short-run.js";
import { createCommand } from "../support/command.js";
import { CONFIG_FILE, readConfig } from "../support/config.js";
import { type Context, EXIT, type RunCommand } from "../support/context.js";
import { printDiagnostics } from "../support/report.js";

interface Flags {
  format: ReportFormat | "json";
  strict?: boolean;
  quiet?: boolean;
  release?: string;
  config?: string;
  rules?: boolean;
  fix?: boolean;
  dryRun?: boolean;
}

export const run: RunCommand = async (args, context) => {
  const command = createCommand("lint", context)
    .description("Find mistakes in schemas, service documents and profiles.")
    .argument("[path]", "a file or a folder")
    .addOption(
      new Option("--format <format>", "how to print the findings")
        .choices([...REPORT_FORMATS, "json"])
        .default("text"),
    )
    .option("--strict", "fail on warnings too")
    .option("-q, --quiet", "print only errors")
    .option("--release <date>", "the shipped release that answers ucp.dev URLs")
    .option("--config <file>", "the settings file (default: ucp.config.json)")
    .option("--fix", "repair the findings that have one safe repair")
    .option("--dry-run", "print what --fix would change, and write nothing")
    .option("--rules", "list the rules")
    .parse(args, { from: "user" });
  const flags = command.opts<Flags>();
  if (flags.rules) return listRules(context);
  const path = command.args[0] ?? command.error("error: missing required argument 'path'");
  tuneForShortRun();
  try {
    const config = await readConfig(flags.config);
    const options: LintOptions = {
      release: flags.release ?? config.release,
      operations: config.operations,
      rules: config.lint?.rules,
      folder: config.folder,
      placeOfSetting: (index) => placeIn(flags.config ?? CONFIG_FILE, `/lint/rules/${index}/rule`),
      compatible: context.program === "ucp-schema",
    };
    const result = await (flags.fix || flags.dryRun
      ? fix(path, options, flags, context)
      : lint(path, options));
    context.stdout.write(format(path, result, flags, context));
    return result.findings.some(({ severity }) => flags.strict || severity === "error")
      ? EXIT.findings
      : EXIT.ok;
  } catch (thrown) {
    if (!(thrown instanceof DiagnosticError)) throw thrown;
    // As in ucp-schema, a path that cannot be read is a usage error.
    printDiagnostics(thrown.diagnostics, context);
    return EXIT.usage;
  }
};

/** Gives the findings of the files as they are on disk afterwards. */
async function fix(path: string, options: LintOptions, flags: Flags, context: Context): Promise<LintResult> {
  const { formatFixes, writeFixes } = await import("../lint/fix.js");
  const plan = await planFixes(path, options);
  if (!flags.dryRun) writeFixes(plan);
  context[flags.format === "text" ? "stdout" : "stderr"].write(formatFixes(plan, flags.dryRun ?? false));
  return flags.dryRun ? plan.before : plan.after;
}

function placeIn(file: string, pointer: string): Place | undefined {
  const parsed = parseFile(file);
  return parsed.ok ? placeAtPointer({ file, text: parsed.text }, pointer) : undefined;
}

function format(path: string, result: LintResult, flags: Flags, { program }: Context): string {
  if (flags.format === "json") return formatLintJson(path, result, flags.strict ?? false);
  const { files, skipped, findings } = result;
  const errors = findings.filter(({ severity }) => severity === "error");
  const counts = `${countOf(errors.length, "error")}, ${countOf(findings.length - errors.length, "warning")}`;
  const checked = `${countOf(files.length, "file")} checked${skipped.length > 0 ? ` (${skipped.length} as plain data)` : ""}`;
  const report = {
    title: `${program} lint`,
    summary: `${checked}${findings.length > 0 ? `: ${counts}` : ", all passed"}.`,
    findings: flags.quiet && !flags.strict ? errors : findings,
    codes: Object.fromEntries(LINT_RULES.map(({ code, summary }) => [code, summary])),
  };
  return formatReport(report, flags.format);
}

function listRules({ stdout }: Context): number {
  const width = Math.max(...LINT_RULES.map(({ code }) => code.length));
  for (const { code, severity, summary } of LINT_RULES) {
    stdout.write(`${code.padEnd(width)}  ${severity.padEnd(7)}  ${summary.replaceAll("`", '"')}\n`);
  }
  return EXIT.ok;
}
