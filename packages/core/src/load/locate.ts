import { parsePointer } from "@ucp/protocol/json/pointer";
import { looksSecret } from "@ucp/standalone/validators/secrets";
import type { Node } from "jsonc-parser";
import type { Place } from "../diagnostics/diagnostic.js";
import { maskCredentials } from "../diagnostics/mask-text.js";
import { jsoncParser, yamlParser } from "./libraries.js";
import { unmaskedPlace, withLineFeeds } from "./lines.js";
import { maskJson, mentionsSecret } from "./mask.js";

export interface SourceText {
  readonly file: string;
  readonly text: string;
}

/** Whether a place points at a member's name or at its value. */
export type PlaceTarget = "name" | "value";

type OffsetFinder = (steps: string[], target: PlaceTarget) => number;

const offsetFinders = new WeakMap<SourceText, OffsetFinder>();
const maskedTexts = new WeakMap<SourceText, string>();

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

/** Every secret on the source line is starred out, whichever member the place is about. */
export function placeAtOffset(source: SourceText, offset: number): Place {
  const { sourceLine = "", ...place } = unmaskedPlace(source, offset);
  // In a schema or a service document, "token" names a field and holds none.
  if ("kind" in source && source.kind !== "data")
    return { ...place, sourceLine: maskCredentials(sourceLine) };
  if (isYamlFile(source.file)) {
    return mentionsSecret(source.text) || looksSecret(sourceLine) ? place : { ...place, sourceLine };
  }
  const masked = maskedTexts.get(source) ?? maskJson(source.text);
  maskedTexts.set(source, masked);
  const start = offset + 1 - (place.column ?? 1);
  return { ...place, sourceLine: maskCredentials(masked.slice(start, start + sourceLine.length)) };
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
  const root = parseDocument(withLineFeeds(text)).contents;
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
