import { parsePointer } from "@ucp/protocol/json/pointer";
import type { Node } from "jsonc-parser";
import type { Place } from "../diagnostics/diagnostic.js";
import { jsoncParser, yamlParser } from "./libraries.js";

export interface SourceText {
  readonly file: string;
  readonly text: string;
}

/** Whether a place points at a member's name or at its value. */
export type PlaceTarget = "name" | "value";

type OffsetFinder = (steps: string[], target: PlaceTarget) => number;

const offsetFinders = new WeakMap<SourceText, OffsetFinder>();
const lineStarts = new WeakMap<SourceText, number[]>();

export function isYamlFile(file: string): boolean {
  return /\.ya?ml$/i.test(file);
}

/** The line and column of a pointer, or of its nearest ancestor that exists. */
export function placeAtPointer(source: SourceText, pointer: string, target: PlaceTarget = "name"): Place {
  let findOffset = offsetFinders.get(source);
  if (!findOffset) {
    findOffset = isYamlFile(source.file) ? yamlOffsets(source.text) : jsonOffsets(source.text);
    offsetFinders.set(source, findOffset);
  }
  return { ...placeAtOffset(source, findOffset(parsePointer(pointer), target)), pointer };
}

export function placeAtOffset(source: SourceText, offset: number): Place {
  let starts = lineStarts.get(source);
  if (!starts) {
    starts = [0, ...Array.from(source.text.matchAll(/\r\n?|\n/g), (match) => match.index + match[0].length)];
    lineStarts.set(source, starts);
  }
  let line = 0;
  for (let end = starts.length; end - line > 1; ) {
    const middle = (line + end) >>> 1;
    if ((starts[middle] ?? 0) <= offset) line = middle;
    else end = middle;
  }
  const start = starts[line] ?? 0;
  const sourceLine = source.text.slice(start, starts[line + 1]).trimEnd();
  return { file: source.file, line: line + 1, column: offset - start + 1, sourceLine };
}

function jsonOffsets(text: string): OffsetFinder {
  const root = jsoncParser().parseTree(text);
  return (steps, target) => {
    let node: Node | undefined = root;
    for (const step of steps) {
      const child: Node | undefined =
        node?.type === "array"
          ? node.children?.[Number(step)]
          : node?.children?.findLast((member) => member.children?.[0]?.value === step)?.children?.[1];
      if (!child) break;
      node = child;
    }
    return (target === "name" && node?.parent?.type === "property" ? node.parent : node)?.offset ?? 0;
  };
}

function yamlOffsets(text: string): OffsetFinder {
  const { parseDocument, isMap, isSeq, isNode } = yamlParser();
  const root = parseDocument(text).contents;
  return (steps, target) => {
    let node: unknown = root;
    let marked: unknown = root;
    for (const step of steps) {
      const pair = isMap(node) ? node.items.find(({ key }) => String(key) === step) : undefined;
      const child: unknown = isSeq(node) ? node.items[Number(step)] : pair?.value;
      if (!child) break;
      node = child;
      marked = target === "name" && pair ? pair.key : child;
    }
    return (isNode(marked) ? marked.range?.[0] : 0) ?? 0;
  };
}
