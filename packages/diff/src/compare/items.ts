import { allOf, type Schema } from "@ucp/core";
import type { Comparison, Pair } from "./delta.js";
import { plainParts, type Shape } from "./shape.js";

/** Compares each position that either side sets apart, and then all the later ones. */
export function compareItems(pair: Pair, comparison: Comparison): void {
  const parts = [...plainParts(pair.before), ...plainParts(pair.after)];
  const prefixLength = Math.max(0, ...parts.map((part) => part.prefixItems?.length ?? 0));
  for (let index = 0; index <= prefixLength; index++) {
    const itemOf = (shape: Shape): Schema =>
      allOf(plainParts(shape).map((part) => part.prefixItems?.[index] ?? part.items ?? true));
    comparison.descend(pair, itemOf(pair.before), itemOf(pair.after), {
      step: index < prefixLength ? String(index) : "*",
      enclose: (inner) =>
        prefixLength === 0
          ? { type: "array", contains: inner }
          : { type: "array", minItems: index + 1, prefixItems: [...Array<Schema>(index).fill(true), inner] },
    });
  }
}
