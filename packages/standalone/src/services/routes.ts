import { percentDecoded } from "@ucp/protocol/json/pointer";

/** Templates come from service documents, so there are few. */
const templates = new Map<string, string[][]>();

/** Each segment of a template, as its fixed texts and the names of its parameters by turns. */
function patternsOf(template: string): string[][] {
  let patterns = templates.get(template);
  if (!patterns) {
    patterns = segmentsOf(template).map((segment) => segment.split(/\{([^{}]*)\}/));
    templates.set(template, patterns);
  }
  return patterns;
}

/** Matches the last segments of a path against a template, and gives its parameters. */
export function matchPath(template: string, segments: readonly string[]): [string, string][] | undefined {
  const patterns = patternsOf(template);
  if (patterns.length > segments.length) return undefined;
  const tail = segments.slice(segments.length - patterns.length);
  const parameters: [string, string][] = [];
  return patterns.every((pattern, index) => matchSegment(pattern, tail[index] ?? "", parameters))
    ? parameters
    : undefined;
}

export function segmentsOf(path: string): string[] {
  return path.split("/").filter(Boolean);
}

/** A `Request` has its URL in normal form, so a web address needs no second parsing. */
export function pathOf({ url }: Request): string {
  return /^https?:\/\/[^/]*(\/[^?#]*)/.exec(url)?.[1] ?? new URL(url).pathname;
}

/** A parameter runs to the text that follows it, which needs no backtracking. */
function matchSegment(pieces: readonly string[], segment: string, parameters: [string, string][]): boolean {
  const prefix = pieces[0] ?? "";
  if (pieces.length === 1) return percentDecoded(segment) === prefix;
  if (!segment.startsWith(prefix)) return false;
  let start = prefix.length;
  for (let index = 1; index < pieces.length; index += 2) {
    const suffix = pieces[index + 1] ?? "";
    const end =
      index + 2 === pieces.length ? segment.length - suffix.length : segment.indexOf(suffix, start + 1);
    if (end <= start || !segment.startsWith(suffix, end)) return false;
    parameters.push([pieces[index] ?? "", percentDecoded(segment.slice(start, end))]);
    start = end + suffix.length;
  }
  return true;
}
