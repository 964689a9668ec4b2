import { DiagnosticError, errorDiagnostic, nearestName, type SourceText } from "@ucp/core";

/** A Markdown page. `path` is where it goes among the others, and `file` is what a diagnostic calls it. */
export interface Page extends SourceText {
  readonly path: string;
}

/** A fenced code block, by offsets into the page. */
export interface Fence {
  readonly start: number;
  readonly end: number;
  readonly language: string;
  readonly bodyStart: number;
  readonly bodyEnd: number;
}

export function fencesOf(text: string): Fence[] {
  const fences: Fence[] = [];
  let open: { start: number; bodyStart: number; indent: number; mark: string; language: string } | undefined;
  for (const match of text.matchAll(/^\ufeff?([ \t]*)(`{3,}|~{3,})(.*)/gm)) {
    const [line, { length: indent } = "", mark = "", info = ""] = match;
    const end = match.index + line.length;
    if (!open) {
      const language = /[\w-]+/.exec(info)?.[0].toLowerCase() ?? "";
      if (!info.includes("`")) open = { start: match.index, bodyStart: end, indent, mark, language };
    } else if (mark.startsWith(open.mark) && info.trim() === "" && indent < open.indent + 4) {
      fences.push({ ...open, bodyEnd: match.index, end });
      open = undefined;
    }
  }
  return open ? [...fences, { ...open, bodyEnd: text.length, end: text.length }] : fences;
}

/** Stops work on one macro call or example. Whoever catches it adds the place in the page. */
export function fail(code: string, message: string, remedy: string): never {
  throw new DiagnosticError(errorDiagnostic(code, message, remedy));
}

/** Fails on a name that is not among the candidates, and gives the nearest of them. */
export function failUnknown(kind: string, name: string, candidates: Iterable<string>, within = ""): never {
  const known = [...new Set(candidates)];
  const nearest = nearestName(name, known, Number.MAX_SAFE_INTEGER);
  const choices = known.length > 1 && known.length <= 12 ? ` Choose from ${known.join(", ")}.` : "";
  const remedy =
    nearest === undefined ? "Check the folder that --source names." : `Did you mean "${nearest}"?`;
  return fail(
    `unknown-${kind}`,
    `No ${kind} is named "${name}"${within && ` in ${within}`}.`,
    remedy + choices,
  );
}
