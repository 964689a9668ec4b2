import { DiagnosticError, errorDiagnostic, isObject, parseFile } from "@ucp/core";
import { InvalidArgumentError } from "commander";

export function positiveNumber(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("Write a number above 0.");
}

/** Not an argument parser of commander's, whose error would print the secret. */
export function headersOf(lines: readonly string[] = []): Record<string, string> {
  return Object.fromEntries(
    lines.map((line, index) => {
      const [, name, value] = /^([\w!#$%&'*+.^`|~-]+):[ \t]*([ -~]+)$/.exec(line) ?? [];
      if (name && value) return [name.toLowerCase(), value];
      const message = `Header ${index + 1} is not a name, a colon and a value in ASCII.`;
      throw new DiagnosticError(
        errorDiagnostic("usage", message, 'Write --header "Authorization: Bearer TOKEN".'),
      );
    }),
  );
}

export function readObject<T extends object>(file: string): T {
  const parsed = parseFile(file);
  if (!parsed.ok) throw new DiagnosticError(parsed.diagnostics);
  const { value } = parsed;
  if (isObject(value)) return value as T;
  throw new DiagnosticError(
    errorDiagnostic("usage", "The file holds no JSON object.", "Check the path.", { file }),
  );
}
