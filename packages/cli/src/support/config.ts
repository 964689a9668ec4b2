import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import { appendPointer, DiagnosticError, errorDiagnostic, parseFile, placeAtPointer } from "@ucp/core";

export const CONFIG_FILE = "ucp.config.json";

export interface RuleSetting {
  rule: string;
  level: "off" | "warning" | "error";
  /** Globs, relative to the config file. Without them the setting applies everywhere. */
  paths?: string[];
  reason: string;
}

/** The project's settings, with every file and folder made absolute. */
export interface Config {
  /** The folder of the config file. */
  folder: string;
  source?: string;
  release?: string;
  extensions?: string[];
  profile?: string;
  extensionOnly?: boolean;
  out?: string;
  emit?: string[];
  lang?: string[];
  /** The UCP operation of each service method or operationId whose documents leave it open. */
  operations?: Record<string, string>;
  lint?: { rules?: RuleSetting[] };
  check?: { waivers?: { check: string; operation?: string; reason: string }[] };
}

/** Reads the file that `--config` names, or else `ucp.config.json` in the working folder if there is one. */
export async function readConfig(file?: string): Promise<Config> {
  if (file === undefined && !existsSync(CONFIG_FILE)) return { folder: process.cwd() };
  const path = resolve(file ?? CONFIG_FILE);
  const parsed = parseFile(path);
  if (!parsed.ok) throw new DiagnosticError(parsed.diagnostics);
  const { compileValidator } = await import("@ucp/core/validate");
  const schema = createRequire(import.meta.url)("@ucp/cli/ucp.config.schema.json");
  const result = compileValidator<Omit<Config, "folder">>(schema, () => true).validate(parsed.value);
  if (result.ok) return withAbsolutePaths({ ...result.value, folder: dirname(path) });
  const source = { file: path, text: parsed.text };
  const remedy = `The settings are ${Object.keys(schema.properties).slice(1).join(", ")}. See docs/schemas/generate.md.`;
  throw new DiagnosticError(
    result.issues.map(({ path: steps, message }) =>
      errorDiagnostic("invalid-config", message, remedy, placeAtPointer(source, appendPointer("", ...steps))),
    ),
  );
}

function withAbsolutePaths(config: Config): Config {
  const absolute = (path: string): string => resolve(config.folder, path);
  for (const key of ["source", "profile", "out"] as const) {
    if (config[key] !== undefined) config[key] = absolute(config[key]);
  }
  if (config.extensions) config.extensions = config.extensions.map(absolute);
  return config;
}
