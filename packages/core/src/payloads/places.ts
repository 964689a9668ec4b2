import { parsePointer } from "@ucp/protocol/json/pointer";
import { isSecretPath, looksLikeCardNumber } from "@ucp/standalone/validators/secrets";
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
  const open: { sought: Sought | undefined; isSecret: boolean; index: number | undefined }[] = [];
  const pieces: string[] = [];
  let copied = 0;
  let current = { sought: root as Sought | undefined, isSecret: false };
  const enter = (step: string, offset: number): void => {
    const parent = open.at(-1);
    current = {
      sought: parent?.sought?.next.get(step),
      isSecret: Boolean(parent?.isSecret) || isSecretPath([step]),
    };
    if (current.sought) current.sought.offset = offset;
  };
  const beginValue = (offset: number): void => {
    const parent = open.at(-1);
    if (parent?.index !== undefined) enter(String(parent.index++), offset);
  };
  const begin = (index: number | undefined) => (offset: number) => {
    beginValue(offset);
    open.push({ ...current, index });
  };
  jsoncParser().visit(text, {
    onObjectBegin: begin(undefined),
    onArrayBegin: begin(0),
    onObjectEnd: () => void open.pop(),
    onArrayEnd: () => void open.pop(),
    onObjectProperty: enter,
    onLiteralValue(value, offset, length) {
      beginValue(offset);
      if (value === null || !(current.isSecret || looksLikeCardNumber(value) || embedsSecret(value))) return;
      const quote = typeof value === "string" ? '"' : "";
      pieces.push(text.slice(copied, offset), quote + "*".repeat(length - 2 * quote.length) + quote);
      copied = offset + length;
    },
  });
  const masked = { file: source.file, text: pieces.join("") + text.slice(copied) };
  return new Map(
    pointers.map((pointer, index) => {
      const offset = chains[index]?.findLast((step) => step.offset !== undefined)?.offset ?? 0;
      return [pointer, { ...placeAtOffset(masked, offset), pointer }];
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

/** An MCP result repeats its content as JSON inside a string. */
function embedsSecret(value: unknown): boolean {
  return (
    typeof value === "string" &&
    isSecretPath(Array.from(value.matchAll(/"([\w.-]{1,64})"\s*:/g), ([, name = ""]) => name))
  );
}
