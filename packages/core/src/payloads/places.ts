import { parsePointer } from "@ucp/protocol/json/pointer";
import type { Place } from "../diagnostics/diagnostic.js";
import { jsoncParser } from "../load/libraries.js";
import { placeAtOffset, type SourceText } from "../load/locate.js";

/** A step of the pointers sought, and where it was met. */
interface Sought {
  offset?: number;
  readonly next: Map<string, Sought>;
}

/**
 * The place of each pointer in a JSON payload, or of its nearest ancestor that exists, found in one pass.
 * Every secret on a source line is starred out, whichever member the place is about.
 */
export function placesInPayload(source: SourceText, pointers: readonly string[]): Map<string, Place> {
  const { text } = source;
  const root: Sought = { offset: Math.max(0, text.search(/\S/)), next: new Map() };
  const chains = pointers.map((pointer) => chainFor(root, pointer));
  const open: { sought: Sought | undefined; index: number | undefined }[] = [];
  let sought: Sought | undefined = root;
  const enter = (step: string, offset: number): void => {
    sought = open.at(-1)?.sought?.next.get(step);
    if (sought) sought.offset = offset;
  };
  const beginValue = (offset: number): void => {
    const parent = open.at(-1);
    if (parent?.index !== undefined) enter(String(parent.index++), offset);
  };
  const begin = (index: number | undefined) => (offset: number) => {
    beginValue(offset);
    open.push({ sought, index });
  };
  jsoncParser().visit(text, {
    onObjectBegin: begin(undefined),
    onArrayBegin: begin(0),
    onObjectEnd: () => void open.pop(),
    onArrayEnd: () => void open.pop(),
    onObjectProperty: enter,
    onLiteralValue: (_, offset) => beginValue(offset),
  });
  return new Map(
    pointers.map((pointer, index) => {
      const offset = chains[index]?.findLast((step) => step.offset !== undefined)?.offset ?? 0;
      return [pointer, { ...placeAtOffset(source, offset), pointer }];
    }),
  );
}

function chainFor(root: Sought, pointer: string): Sought[] {
  const chain = [root];
  let parent = root;
  for (const step of parsePointer(pointer)) {
    const child = parent.next.get(step) ?? { next: new Map() };
    parent.next.set(step, child);
    chain.push(child);
    parent = child;
  }
  return chain;
}
