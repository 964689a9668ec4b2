import { type Diagnostic, DiagnosticError, printable } from "@ucp/core";
import { DIFF_FORMATS, type Diff, type DiffFormat, diffSchemas, formatDiff, migrationNote } from "@ucp/diff";
import { Option } from "commander";
import { type Operand, openOperand } from "../diff/operand.js";
import { createCommand } from "../support/command.js";
import { readConfig } from "../support/config.js";
import { type Context, EXIT, type RunCommand } from "../support/context.js";
import { printDiagnostics } from "../support/report.js";

interface Flags {
  format: DiffFormat;
  failOn: keyof typeof FAILING;
  changeset?: string;
  changesetDir: string;
  migration?: string;
  release?: string;
  config?: string;
}

const FAILING = { breaking: ["breaking"], risky: ["breaking", "risky"], never: [] as string[] };

export const run: RunCommand = async (args, context) => {
  const command = createCommand("diff", context)
    .description("Find the changes between two schema sets, and whom they break.")
    .argument("<old>", "a folder or file, a shipped release, or git-ref:path")
    .argument("<new>", "the same")
    .addOption(
      new Option("--format <format>", "the form of the report").choices(DIFF_FORMATS).default("text"),
    )
    .addOption(
      new Option("--fail-on <severity>", "what gives exit status 1")
        .choices(Object.keys(FAILING))
        .default("breaking"),
    )
    .option("--changeset <package>", "write a changeset that bumps this package")
    .option("--changeset-dir <dir>", "where to write it", ".changeset")
    .option("--migration <file>", "write a Markdown migration note")
    .option("--release <date>", "the shipped release that answers ucp.dev references")
    .option("--config <file>", "the config file (default: ucp.config.json)")
    .parse(args, { from: "user" });
  const flags = command.opts<Flags>();
  const { operations, release } = await readConfig(flags.config);
  const operands: Operand[] = [];
  const nameOf = (file: string): string => operands.reduce((name, operand) => operand.nameOf(name), file);
  const shown = (fault: Diagnostic): Diagnostic =>
    fault.place ? { ...fault, place: { ...fault.place, file: nameOf(fault.place.file) } } : fault;
  try {
    for (const text of command.args) operands.push(openOperand(text, flags.release ?? release));
    const [before, after] = operands as [Operand, Operand];
    const diff = diffSchemas(before.set, after.set, { operations });
    const faults = operands
      .flatMap(({ set }) => set.diagnostics)
      .filter(({ severity }) => severity === "error");
    printDiagnostics(
      faults.map((fault) => shown({ ...fault, severity: "warning" })),
      context,
    );
    const forCodeHost = flags.format === "sarif" || flags.format === "github";
    const pathOf = (file: string): string => nameOf(after.pathOf(file));
    context.stdout.write(formatDiff(diff, flags.format, { nameOf: forCodeHost ? pathOf : nameOf }));
    await writeNotes(diff, flags, `Migrating from ${command.args.join(" to ")}`, context);
    return diff.changes.some(({ severity }) => FAILING[flags.failOn].includes(severity))
      ? EXIT.findings
      : EXIT.ok;
  } catch (thrown) {
    throw thrown instanceof DiagnosticError ? new DiagnosticError(thrown.diagnostics.map(shown)) : thrown;
  } finally {
    for (const operand of operands) operand.close();
  }
};

async function writeNotes(diff: Diff, flags: Flags, title: string, { stderr }: Context): Promise<void> {
  if (flags.migration !== undefined) {
    const { writeFileAtomically } = await import("../support/output.js");
    writeFileAtomically(flags.migration, migrationNote(diff, { title }));
    stderr.write(`Wrote ${printable(flags.migration)}\n`);
  }
  if (flags.changeset === undefined) return;
  if (diff.bump === "none") stderr.write("Nothing changed, so no changeset was written.\n");
  else {
    const { writeChangeset } = await import("../diff/changeset.js");
    stderr.write(`Wrote ${printable(writeChangeset(diff, flags.changeset, flags.changesetDir))}\n`);
  }
}
