import { resolveSchema } from "@ucp/core/runtime";
import { createCommand } from "../support/command.js";
import type { RunCommand } from "../support/context.js";
import {
  addSourceFlags,
  addViewFlags,
  parseArguments,
  runtimeOptionsOf,
  type SchemaFlags,
  selectionOf,
} from "../validate/flags.js";
import { addOutputFlags, type OutputFlags, writeSchema } from "../validate/schema-output.js";

export const run: RunCommand = async (args, context) => {
  const command = createCommand("resolve", context)
    .description("Print the standard JSON Schema of one direction and operation.")
    .argument("<schema>", "a schema's path or URL, or a payload whose capabilities are composed first")
    .option("--bundle", "inline what the schema refers to");
  addOutputFlags(addSourceFlags(addViewFlags(command, true)));
  const flags = parseArguments(command, args).opts<SchemaFlags & OutputFlags & { bundle?: boolean }>();
  const [input = ""] = command.args;
  const options = { ...runtimeOptionsOf(flags, context), ...selectionOf(flags) };
  options.trace?.("load", `reading ${input}`);
  const job = resolveSchema(input, {
    ...options,
    bundle: flags.bundle,
    keepMetadata: context.program === "ucp-schema",
    compatible: context.program === "ucp-schema",
  });
  return writeSchema(job, input, flags, context);
};
