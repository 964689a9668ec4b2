import { maskCredentials } from "./mask-text.js";

/** Where a mistake is. Lines and columns count from 1. */
export interface Place {
  file: string;
  pointer?: string;
  line?: number;
  column?: number;
  sourceLine?: string;
}

/** A user's mistake, as a value. */
export interface Diagnostic {
  code: string;
  severity: "error" | "warning";
  message: string;
  remedy: string;
  place?: Place;
}

export function errorDiagnostic(code: string, message: string, remedy: string, place?: Place): Diagnostic {
  return { code, severity: "error", message: maskCredentials(message), remedy, ...(place && { place }) };
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some((diagnostic) => diagnostic.severity === "error");
}

/** Carries diagnostics out of a call that cannot return a result. */
export class DiagnosticError extends Error {
  override name = "DiagnosticError";
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: Diagnostic | readonly Diagnostic[]) {
    const list = [diagnostics].flat();
    super(list.map(({ message, remedy }) => `${message} ${remedy}`).join("\n"));
    this.diagnostics = list;
  }
}

export function throwOnErrors(diagnostics: readonly Diagnostic[]): void {
  if (hasErrors(diagnostics)) throw new DiagnosticError(diagnostics);
}

const FILE_FAULTS: Record<string, string> = {
  ENOENT: "it does not exist",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EISDIR: "it is a folder",
  ENOTDIR: "part of its path is not a folder",
  EEXIST: "a file is in the way",
  ENOSPC: "the disk is full",
  EROFS: "the disk is read-only",
};

/** Words a failed file operation. The codes `file-error` and `network-error` mean exit status 3. */
export function fileDiagnostic(action: "read" | "write", file: string, cause: unknown): Diagnostic {
  const { code = "", message } = cause as NodeJS.ErrnoException;
  const reason = FILE_FAULTS[code] ?? message;
  return errorDiagnostic(
    "file-error",
    `Cannot ${action} this path: ${reason}.`,
    "Check the path and its permissions.",
    {
      file,
    },
  );
}
