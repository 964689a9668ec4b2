import type { Issue, ValidationResult } from "@ucp/core/validate";
import { type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";

/** An issue, and the stretch of the text to mark for it. */
export interface Finding {
  readonly start: number;
  readonly end: number;
  readonly path: string;
  readonly message: string;
}

export function findingsIn(text: string, validate: (value: unknown) => ValidationResult): Finding[] {
  const faults: ParseError[] = [];
  let root: Node | undefined;
  try {
    root = parseTree(text, faults, { disallowComments: true });
  } catch {
    return [{ start: 0, end: 1, path: "", message: "This text is nested too deeply to read." }];
  }
  const [fault] = faults;
  if (fault) {
    const reason = printParseErrorCode(fault.error)
      .replace(/\B[A-Z]/g, " $&")
      .toLowerCase();
    const start = Math.max(0, Math.min(fault.offset, text.trimEnd().length - 1));
    return [
      { start, end: start + Math.max(1, fault.length), path: "", message: `This is not JSON: ${reason}.` },
    ];
  }
  const result = validate(JSON.parse(text));
  if (result.ok || !root) return [];
  const findings = result.issues.map((issue) => ({
    ...stretchOf(root, issue),
    path: `/${issue.path.join("/")}`,
    message: issue.message,
  }));
  return findings.sort((left, right) => left.start - right.start);
}

/** A scalar is marked whole. An object or array is marked at its name, or else at its opening bracket. */
function stretchOf(root: Node, { path }: Issue): { start: number; end: number } {
  let node = root;
  for (const step of path) {
    const child =
      node.type === "array"
        ? node.children?.[Number(step)]
        : node.children?.findLast((member) => member.children?.[0]?.value === step)?.children?.[1];
    if (!child) break;
    node = child;
  }
  const start = node.parent?.type === "property" ? node.parent.offset : node.offset;
  return { start, end: node.offset + (node.children?.length ? 1 : node.length) };
}

/** The text cut into pieces, each inside a finding or outside them all. */
export function piecesOf(text: string, findings: readonly Finding[]): { text: string; isMarked: boolean }[] {
  const cuts = [...new Set([0, text.length, ...findings.flatMap(({ start, end }) => [start, end])])];
  return cuts
    .sort((left, right) => left - right)
    .map((cut, index) => ({
      text: text.slice(cut, cuts[index + 1]),
      isMarked: findings.some(({ start, end }) => start <= cut && cut < end),
    }))
    .filter((piece) => piece.text !== "");
}
