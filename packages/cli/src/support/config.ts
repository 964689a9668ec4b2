import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { DiagnosticError, parseFile } from "@ucp/core";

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
  out?: string;
  emit?: string[];
  lang?: string[];
  /** The UCP operation of each service method or operationId whose documents leave it open. */
  operations?: Record<string, string>;
  lint?: { rules?: RuleSetting[] };
}

/** Reads the file that `--config` names, or else `ucp.config.json` in the working folder if there is one. */
export async function readConfig(file?: string): Promise<Config> {
  if (file === undefined && !existsSync(CONFIG_FILE)) return { folder: process.cwd() };
  const path = resolve(file ?? CONFIG_FILE);
  const parsed = parseFile(path);
  if (!parsed.ok) throw new DiagnosticError(parsed.diagnostics);
  return { ...(parsed.value as object), folder: dirname(path) };
}
