import { DiagnosticError, errorDiagnostic, printable } from "@ucp/core";
import type { RuntimeOptions, Selection } from "@ucp/core/runtime";
import { type Command, InvalidArgumentError, Option } from "commander";
import { collect } from "../support/command.js";
import type { Context } from "../support/context.js";

/** The flags that `compose`, `resolve` and `validate` share. */
export interface SchemaFlags {
  schemaLocalBase?: string;
  schemaRemoteBase?: string;
  source?: string;
  release?: string;
  extension?: string[];
  capability?: string[];
  fetch?: boolean;
  verbose?: boolean;
  request?: boolean;
  response?: boolean;
  op?: string;
  def?: string;
  strict?: boolean;
  includeFuture?: boolean;
}

const SWITCHES = ["--strict", "--include-future"];

export function addSourceFlags(command: Command): Command {
  return command
    .option("--capability <name>", "the root capability, or an extension to add (repeatable)", collect)
    .option("--release <date>", "the shipped release to use, whatever ucp.version says")
    .option("--source <dir>", "a folder of schemas to use before the shipped ones")
    .option("--extension <path>", "a vendor's schema file or folder (repeatable)", collect)
    .option("--schema-local-base <dir>", "a folder in which a schema URL's path names a file")
    .option("--schema-remote-base <url>", "the start of a URL that --schema-local-base stands for")
    .option("--fetch", "download the schemas and profiles that documents name")
    .option("--no-fetch", "download only URLs typed on the command line")
    .option("-v, --verbose", "print each stage to standard error");
}

export function addViewFlags(command: Command, isOpRequired: boolean): Command {
  const op = new Option("-o, --op <operation>", "the operation, such as create, update or search");
  return command
    .addOption(new Option("--request", "as a request").conflicts("response"))
    .option("--response", "as a response")
    .addOption(op.makeOptionMandatory(isOpRequired))
    .option("--def <name>", "an entry of the schema's $defs")
    .option("--strict [true|false]", "reject fields that no schema declares", parseSwitch)
    .option("--include-future [true|false]", "keep fields that a transition plans to add", parseSwitch);
}

/** Parses the arguments so that a bare switch never takes the file after it as its value. */
export function parseArguments(command: Command, args: readonly string[]): Command {
  const isBare = (arg: string, at: number): boolean =>
    SWITCHES.includes(arg) && !/^(true|false)$/.test(args[at + 1] ?? "");
  return command.parse(
    args.map((arg, at) => (isBare(arg, at) ? `${arg}=true` : arg)),
    { from: "user" },
  );
}

export function runtimeOptionsOf(flags: SchemaFlags, { program, stderr }: Context): RuntimeOptions {
  const { schemaLocalBase, schemaRemoteBase, source, extension = [], verbose } = flags;
  if (schemaRemoteBase !== undefined && schemaLocalBase === undefined) {
    const remedy = "Add --schema-local-base DIR.";
    throw new DiagnosticError(
      errorDiagnostic("usage", "--schema-remote-base needs a folder to map to.", remedy),
    );
  }
  return {
    release: flags.release,
    paths: source === undefined ? extension : [source, ...extension],
    localBase: schemaLocalBase,
    remoteBase: schemaRemoteBase,
    fetch: flags.fetch ?? program === "ucp-schema",
    infer: program !== "ucp-schema",
    allowFilePaths: true,
    strict: flags.strict,
    includeFuture: flags.includeFuture,
    trace: verbose ? (stage, detail) => stderr.write(`[${stage}] ${printable(detail)}\n`) : undefined,
  };
}

export function selectionOf({ request, response, op, def, capability }: SchemaFlags): Selection {
  const direction = request ? "request" : response ? "response" : undefined;
  return { direction, op: op?.toLowerCase(), def, capabilities: capability };
}

function parseSwitch(value: string): boolean {
  if (value !== "true" && value !== "false") throw new InvalidArgumentError("Write true or false.");
  return value === "true";
}
