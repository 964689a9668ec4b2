import type { Place } from "../diagnostics/diagnostic.js";
import type { SourceText } from "./locate.js";

const lineStarts = new WeakMap<SourceText, number[]>();

/** Turns each carriage return that ends a line by itself into a line feed. Every offset stays as it is. */
export function withLineFeeds(text: string): string {
  return text.replace(/\r(?!\n)/g, "\n");
}

/** Its source line is not fit to be shown: see `placeAtOffset`. */
export function unmaskedPlace(source: SourceText, offset: number): Place {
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
