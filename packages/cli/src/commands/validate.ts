import type { RuntimeOptions } from "@ucp/core/runtime";
import { InvalidArgumentError, Option } from "commander";
import { collect, createCommand } from "../support/command.js";
import { readConfig } from "../support/config.js";
import type { RunCommand } from "../support/context.js";
import { checkInputs } from "../validate/check-inputs.js";
import {
  addSourceFlags,
  addViewFlags,
  parseArguments,
  runtimeOptionsOf,
  type SchemaFlags,
  selectionOf,
} from "../validate/flags.js";
import { Input } from "../validate/inputs.js";
import { JsonReporter } from "../validate/json-reporter.js";
import { Progress } from "../validate/progress.js";
import type { TableOptions } from "../validate/tables/table.js";
import { TextReporter } from "../validate/text-reporter.js";

interface Flags extends SchemaFlags, TableOptions {
  schema?: string[];
  profile?: string;
  method?: string;
  rejectOmitted?: boolean;
  errata?: boolean;
  denyUnchecked?: boolean;
  formats?: boolean;
  enforceRules?: boolean;
  unique?: string[];
  threads?: number;
  lines?: boolean;
  json?: boolean;
}

export const run: RunCommand = async (args, context) => {
  const isUcpSchema = context.program === "ucp-schema";
  const command = createCommand("validate", context)
    .description("Check payloads, profiles and JSON-RPC messages against their schemas.")
    .argument(
      isUcpSchema ? "<PAYLOAD...>" : "[payload...]",
      "JSON, JSON Lines, CSV, TSV, Parquet, curl -i output or event streams, gzipped or not; - is standard input",
    )
    .option("--schema <path|url>", "the schema, which may end in #/pointer (repeatable)", collect)
    .addOption(new Option("--profile <path|url>", "the profile whose capabilities apply").conflicts("schema"))
    .option("--method <name>", "the method that a JSON-RPC response answers");
  addSourceFlags(addViewFlags(command, isUcpSchema))
    .option("--reject-omitted", "reject only the fields that the operation omits")
    .option("--errata", "follow the specification's prose where a published schema contradicts it")
    .option("--deny-unchecked", "fail if a declared capability cannot be checked")
    .option("--enforce-rules", "fail on a broken rule, or a field of an extension that is not declared")
    .option("--formats", "assert formats such as uri and date-time")
    .option("--no-formats", "take formats as annotations")
    .option("--lines", "read JSON Lines, whatever the file's name")
    .option("--threads <n>", "how many cores check a large JSON Lines file (default: all)", parseCount)
    .option("--unique <column>", "fail a row that repeats an earlier row's value (repeatable)", collect)
    .addOption(
      new Option("--decimal <mark>", "the decimal mark of a table's numbers").choices(["point", "comma"]),
    )
    .option("--encoding <name>", "the code page of a CSV or TSV file, such as windows-1250", parseEncoding)
    .option("--json", "print one JSON result for each document");
  const flags = parseArguments(command, args).opts<Flags>();
  if (command.args.length === 0 && (context.stdin as { isTTY?: boolean }).isTTY) {
    command.error("error: name a payload file, or pipe one to standard input");
  }
  const { schema: schemas, profile, method, denyUnchecked, rejectOmitted, formats = !isUcpSchema } = flags;
  const inputs = (command.args.length > 0 ? command.args : ["-"]).map(
    (path) => new Input(path, context, flags.lines),
  );
  const { operations } = flags.source === undefined ? {} : await readConfig();
  const progress = new Progress(context);
  const reporter = new (flags.json ? JsonReporter : TextReporter)(progress.context, inputs.length > 1);
  const start = (): RuntimeOptions => ({
    ...runtimeOptionsOf(flags, progress.context),
    formats,
    rejectOmitted,
    errata: flags.errata,
    operations,
  });
  const rules = flags.enforceRules ? "enforce" : isUcpSchema ? "ignore" : "warn";
  return checkInputs(
    inputs,
    start,
    {
      ...selectionOf(flags),
      schemas,
      profile,
      method,
      denyUnchecked,
      rules,
      unique: flags.unique,
      threads: flags.threads,
      table: { decimal: flags.decimal, encoding: flags.encoding },
    },
    reporter,
    progress,
  );
};

function parseCount(text: string): number {
  if (!/^[1-9]\d?$/.test(text)) throw new InvalidArgumentError("Write a number from 1 to 99.");
  return Number(text);
}

function parseEncoding(name: string): string {
  try {
    return new TextDecoder(name).encoding;
  } catch {
    throw new InvalidArgumentError("Write a name such as windows-1250, macintosh or shift_jis.");
  }
}
