import { percentDecoded } from "@ucp/protocol/json/pointer";

/** Matches the last segments of a path against a template, and gives its parameters. */
export function matchPath(template: string, segments: readonly string[]): [string, string][] | undefined {
  const patterns = segmentsOf(template);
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

/** A parameter runs to the text that follows it, which needs no backtracking. */
function matchSegment(pattern: string, segment: string, parameters: [string, string][]): boolean {
  const [prefix = "", ...pieces] = pattern.split(/\{([^{}]*)\}/);
  if (pieces.length === 0) return percentDecoded(segment) === prefix;
  if (!segment.startsWith(prefix)) return false;
  let start = prefix.length;
  for (let index = 0; index < pieces.length; index += 2) {
    const suffix = pieces[index + 1] ?? "";
    const end =
      index + 2 === pieces.length ? segment.length - suffix.length : segment.indexOf(suffix, start + 1);
    if (end <= start || !segment.startsWith(suffix, end)) return false;
    parameters.push([pieces[index] ?? "", percentDecoded(segment.slice(start, end))]);
    start = end + suffix.length;
  }
  return true;
}
