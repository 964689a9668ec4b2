import { DiagnosticError, didYouMean, errorDiagnostic } from "@ucp/core";
import { type Config, readConfig } from "../support/config.js";

export const OUTPUTS = [
  "types",
  "validators",
  "services",
  "docs",
  "schemas",
  "mcp",
  "mcp-compact",
  "openapi",
  "openrpc",
  "ajv",
] as const;
export type OutputName = (typeof OUTPUTS)[number];

const DEFAULT_OUTPUTS: readonly OutputName[] = ["types", "validators", "services", "docs", "schemas"];

export interface Flags {
  source?: string;
  release?: string;
  extension?: string[];
  profile?: string;
  out?: string;
  emit?: string[];
  lang?: string[];
  typesFrom?: string;
  extensionOnly?: boolean;
  config?: string;
  check?: boolean;
  watch?: boolean;
}

export interface Settings
  extends Pick<Config, "source" | "release" | "extensions" | "profile" | "operations"> {
  out: string;
  outputs: ReadonlySet<OutputName>;
  languages: readonly string[];
  typesFrom: string | undefined;
  extensionOnly: boolean;
}

/** The flags laid over the config file. */
export async function settingsFrom(flags: Flags): Promise<Settings> {
  const config = await readConfig(flags.config);
  const out = flags.out ?? config.out;
  if (!out) {
    const remedy = 'Add --out DIR, or "out" to ucp.config.json.';
    throw new DiagnosticError(errorDiagnostic("usage", "No output folder is named.", remedy));
  }
  const languages = [...new Set(splitLists(flags.lang ?? config.lang ?? []))];
  const extensionOnly = flags.extensionOnly ?? config.extensionOnly ?? false;
  // The release's own bindings take an extension through `with`.
  const usual = DEFAULT_OUTPUTS.filter((name) => !extensionOnly || name !== "services");
  const asked = flags.emit ?? config.emit ?? (languages.length > 0 ? [] : usual);
  const outputs = new Set(splitLists(asked).map(outputNamed));
  // Each output imports the one before it.
  if (outputs.has("services")) outputs.add("validators");
  if ((outputs.has("validators") || outputs.has("ajv")) && flags.typesFrom === undefined)
    outputs.add("types");
  return {
    // A release named on the command line stands in for the config file's source too.
    source: flags.source ?? (flags.release === undefined ? config.source : undefined),
    release: flags.release ?? config.release,
    extensions: flags.extension ?? config.extensions,
    profile: flags.profile ?? config.profile,
    operations: config.operations,
    typesFrom: flags.typesFrom,
    extensionOnly,
    out,
    outputs,
    languages,
  };
}

function splitLists(lists: readonly string[]): string[] {
  return lists.flatMap((list) => list.split(",")).map((name) => name.trim());
}

function outputNamed(name: string): OutputName {
  const output = OUTPUTS.find((known) => known === name);
  if (output) return output;
  const remedy = `${didYouMean(name, OUTPUTS)}Choose from ${OUTPUTS.join(", ")}.`;
  throw new DiagnosticError(errorDiagnostic("usage", `--emit has no output named "${name}".`, remedy));
}
