import { DiagnosticError, errorDiagnostic } from "@ucp/core";
import { composeSchema } from "@ucp/core/runtime";
import { createCommand } from "../support/command.js";
import type { RunCommand } from "../support/context.js";
import {
  addSourceFlags,
  parseArguments,
  runtimeOptionsOf,
  type SchemaFlags,
  selectionOf,
} from "../validate/flags.js";
import { Input } from "../validate/inputs.js";
import { addOutputFlags, type OutputFlags, writeSchema } from "../validate/schema-output.js";

export const run: RunCommand = async (args, context) => {
  const command = createCommand("compose", context)
    .description("Print the schema of a payload's capabilities, with its annotations.")
    .argument("<payload>", "a response, a profile or a request with meta.profile; - is standard input");
  addOutputFlags(addSourceFlags(command));
  const flags = parseArguments(command, args).opts<SchemaFlags & OutputFlags>();
  const options = {
    ...runtimeOptionsOf(flags, context),
    ...selectionOf(flags),
    keepMetadata: true,
    compatible: context.program === "ucp-schema",
  };
  const input = new Input(command.args[0] ?? "-", context, false);
  const { file } = input;
  options.trace?.("load", `reading ${file}`);
  for await (const [document] of input.batches()) {
    if (!document || document.line !== undefined) break;
    const { parsed } = document;
    if (!parsed.ok) throw new DiagnosticError(parsed.diagnostics);
    return writeSchema(composeSchema(parsed.value, options), { file, text: parsed.text }, flags, context);
  }
  throw new DiagnosticError(
    errorDiagnostic("usage", "This holds several documents.", "Give one payload.", { file }),
  );
};
