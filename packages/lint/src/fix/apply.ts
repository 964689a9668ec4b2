import { type Document, jsonEqual, parseText } from "@ucp/core";
import { editedValue, type Repair } from "./edit.js";
import { type Splice, Splicer, spliced } from "./splices.js";

/**
 * The text of a document with as many of the repairs as can be made at once. One that touches another is left
 * for the next round. The new text is read back, and must hold just what the edits meant.
 */
export function applyRepairs<R extends Repair>(
  document: Document,
  repairs: readonly R[],
): { text: string; made: R[] } {
  const splicer = new Splicer(document.file, document.text);
  const planned = new Map<R, Splice[]>();
  const taken: Splice[] = [];
  for (const repair of repairs) {
    const lists = repair.edits.map((edit) => splicer.splicesFor(edit));
    const splices = lists.flatMap((list) => list ?? []);
    const touches = splices.some((one) =>
      taken.some(({ start, end }) => one.start <= end && start <= one.end),
    );
    if (touches || lists.includes(undefined)) continue;
    planned.set(repair, splices);
    taken.push(...splices);
  }
  const textWith = (some: readonly R[]): string =>
    spliced(
      document.text,
      some.flatMap((one) => planned.get(one) ?? []),
    );
  const isSound = (some: readonly R[]): boolean => {
    const parsed = parseText(document.file, textWith(some));
    return (
      parsed.ok &&
      jsonEqual(
        parsed.value,
        editedValue(
          document.value,
          some.flatMap(({ edits }) => edits),
        ),
      )
    );
  };
  const grown = (sound: readonly R[], more: readonly R[]): readonly R[] => {
    if (more.length === 0 || isSound([...sound, ...more])) return [...sound, ...more];
    const half = more.length >> 1;
    return half === 0 ? sound : grown(grown(sound, more.slice(0, half)), more.slice(half));
  };
  const made = [...grown([], [...planned.keys()])];
  return { text: textWith(made), made };
}
