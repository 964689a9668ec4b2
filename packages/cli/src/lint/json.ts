import { basename, join, relative, resolve, sep } from "node:path";
import type { LintFinding, LintResult } from "@ucp/lint/lint";

/** ucp-schema's JSON report. Each diagnostic also has a line, a column and a remedy. */
export function formatLintJson(path: string, { files, findings }: LintResult, strict: boolean): string {
  const byFile = new Map(files.map((file): [string, LintFinding[]] => [file, []]));
  for (const finding of findings) byFile.get(finding.place.file)?.push(finding);
  const results = [...byFile].map(([file, own]) => {
    const inner = relative(resolve(path), file);
    const diagnostics = own.map(({ severity, code, message, remedy, details, place }) => ({
      severity,
      code,
      file: join(path, inner),
      path: place.pointer || "/",
      message,
      line: place.line,
      column: place.column,
      remedy,
      details,
    }));
    return {
      file: inner.replaceAll(sep, "/") || basename(file),
      status: own.some(({ severity }) => severity === "error") ? "error" : own.length > 0 ? "warning" : "ok",
      ...(own.length > 0 && { diagnostics }),
    };
  });
  const failed = results.filter(
    ({ status }) => status === "error" || (strict && status === "warning"),
  ).length;
  const errors = findings.filter(({ severity }) => severity === "error").length;
  const report = {
    path,
    files_checked: files.length,
    passed: files.length - failed,
    failed,
    errors,
    warnings: findings.length - errors,
    results,
  };
  return `${JSON.stringify(report, null, 2)}\n`;
}
