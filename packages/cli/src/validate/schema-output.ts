import { type Diagnostic, DiagnosticError, parseFile, type SourceText } from "@ucp/core";
import { IN_PAYLOAD, type PrintedSchema } from "@ucp/core/runtime";
import type { Command } from "commander";
import { type Context, EXIT } from "../support/context.js";
import { writeFileAtomically } from "../support/output.js";
import { printDiagnostics } from "../support/report.js";
import { asProgramCounts } from "./exit-status.js";
import { locateInPayload } from "./places.js";

export interface OutputFlags {
  pretty?: boolean;
  output?: string;
}

export function addOutputFlags(command: Command): Command {
  return command.option("--pretty", "indent the JSON").option("--output <file>", "write to a file");
}

/** Prints or writes the schema that `compose` or `resolve` made from `input`. */
export async function writeSchema(
  job: Promise<PrintedSchema>,
  input: string | SourceText,
  { pretty, output }: OutputFlags,
  context: Context,
): Promise<number> {
  const { schema, warnings } = await job.catch((thrown: unknown) => {
    throw thrown instanceof DiagnosticError
      ? new DiagnosticError(located(asProgramCounts(thrown.diagnostics, context.program), input))
      : thrown;
  });
  if (context.program === "ucpc") printDiagnostics(located(warnings, input), context);
  const text = `${JSON.stringify(schema, null, pretty ? 2 : undefined)}\n`;
  if (output === undefined) context.stdout.write(text);
  else writeFileAtomically(output, text);
  return EXIT.ok;
}

function located(diagnostics: readonly Diagnostic[], input: string | SourceText): readonly Diagnostic[] {
  if (typeof input !== "string") return locateInPayload(diagnostics, input);
  if (!diagnostics.some(({ place }) => place?.file === IN_PAYLOAD)) return diagnostics;
  const parsed = parseFile(input);
  return locateInPayload(diagnostics, { file: input, text: parsed.ok ? parsed.text : "" });
}
