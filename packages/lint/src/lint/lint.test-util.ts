import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { type LintOptions, lint } from "./index.js";
import type { Example } from "./rule.js";

/** Lints these files in a folder of their own, or just the one that `only` names. */
export async function lintFiles(
  files: Example,
  { only = "", ...options }: LintOptions & { only?: string } = {},
) {
  const folder = mkdtempSync(join(tmpdir(), "ucp-lint-"));
  try {
    for (const [path, content] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(
        join(folder, path),
        typeof content === "string" ? content : JSON.stringify(content, null, 2),
      );
    }
    const { findings } = await lint(join(folder, only), { folder, ...options });
    return findings.map((finding) => ({
      ...finding,
      at: `${relative(folder, finding.place.file)}#${finding.place.pointer ?? ""}`,
    }));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const HOUSEKEEPING = new Set(["W002", "missing-description", "closed-object", "closed-enum"]);

/** The code and the place of each finding, without those that any terse schema has. */
export async function found(...args: Parameters<typeof lintFiles>): Promise<string[]> {
  const findings = await lintFiles(...args);
  return findings.filter(({ code }) => !HOUSEKEEPING.has(code)).map(({ code, at }) => `${code} ${at}`);
}

export function inSchema(schema: Example[string]): Promise<string[]> {
  return found({ "a.json": schema });
}
