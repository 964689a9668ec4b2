import type { Direction } from "@ucp/core";
import { type Fence, fail, failUnknown, fencesOf } from "../page.js";

/** A JSON fence with the annotations just above it, or annotations that no JSON fence follows. */
export interface Block {
  readonly start: number;
  readonly annotations: readonly string[];
  readonly fence?: Fence;
}

export interface Annotation {
  readonly schema: string;
  readonly op: string;
  readonly direction: Direction;
  readonly extract: Path;
  readonly target: Path;
  readonly def: string | undefined;
}

export type Path = readonly (string | number)[];

const ANNOTATION = /^\ufeff?[ \t>]*<!--\s*ucp:example\b(.*?)-->/gm;
const ATTRIBUTES = ["schema", "op", "direction", "extract", "target", "def", "skip", "reason"];

export function blocksOf(text: string): Block[] {
  const blocks: Block[] = [];
  let from = 0;
  for (const fence of [...fencesOf(text), undefined]) {
    const between = text.slice(from, fence?.start);
    const found = [...between.matchAll(ANNOTATION)];
    // Only blank lines and other annotations may stand between an annotation and its fence.
    const attached = (match: RegExpExecArray): boolean =>
      fence?.language === "json" && /^[\s>]*$/.test(between.slice(match.index).replace(ANNOTATION, ""));
    for (const match of found.filter((one) => !attached(one))) {
      blocks.push({ start: from + match.index, annotations: [match[1] ?? ""] });
    }
    // JSON that is quoted, or styled with attributes, is there for show: it is an example only if it says so.
    const isPlain = fence?.quotes === 0 && !fence.hasAttributes;
    if (fence?.language === "json" && (isPlain || found.some(attached))) {
      blocks.push({
        start: fence.start,
        fence,
        annotations: found.filter(attached).map((one) => one[1] ?? ""),
      });
    }
    from = fence?.end ?? from;
  }
  return blocks;
}

export function readAnnotation({ annotations }: Block): Annotation | { skip: string } {
  const [written, second] = annotations;
  if (written === undefined) {
    const remedy = 'Put <!-- ucp:example schema=PATH --> or <!-- ucp:example skip reason="…" --> above it.';
    fail("unannotated-example", "This JSON block has no annotation.", remedy);
  }
  if (second !== undefined) fail("invalid-annotation", "This block has two annotations.", "Keep one.");
  const attributes = new Map<string, string>();
  for (const [, name = "", quoted, bare] of written.matchAll(/([^\s=]+)(?:=(?:"([^"]*)"|(\S*)))?/g)) {
    if (!ATTRIBUTES.includes(name)) failUnknown("attribute", name, ATTRIBUTES);
    if (attributes.has(name)) fail("invalid-annotation", `"${name}" is given twice.`, "Keep one.");
    attributes.set(name, quoted ?? bare ?? "");
  }
  const needed = (name: string, example: string): string =>
    attributes.get(name) || fail("invalid-annotation", `The annotation has no "${name}".`, `Add ${example}.`);
  if (attributes.has("skip")) return { skip: needed("reason", 'reason="why it cannot be checked"') };
  const direction = attributes.get("direction") ?? "response";
  if (direction !== "request" && direction !== "response") {
    failUnknown("direction", direction, ["request", "response"]);
  }
  return {
    schema: needed("schema", "schema=PATH"),
    op: attributes.get("op")?.toLowerCase() ?? "read",
    direction,
    extract: parsePath(attributes.get("extract") ?? "$"),
    target: parsePath(attributes.get("target") ?? "$"),
    def: attributes.get("def"),
  };
}

function parsePath(written: string): Path {
  const steps = [...written.matchAll(/\.([^.[\]]+)|\[(\d{1,4})\]|\[(['"])(.*?)\3\]/g)];
  if (`$${steps.map(([whole]) => whole).join("")}` !== written) {
    fail("invalid-annotation", `"${written}" is not a path.`, "Write it like $.items[0].id or $['a.b'].");
  }
  return steps.map(([, name, index, , quoted]) => name ?? quoted ?? Number(index));
}
