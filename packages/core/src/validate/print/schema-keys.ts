import {
  constrains,
  type Lookup,
  pureRefOf,
  type Schema,
  type SchemaObject,
} from "@ucp/standalone/json-schema/schema";
import { conjunctsOf } from "../../normalize/flatten.js";

/** Schemas made of the same parts get one key, and so one function, however they were reached or merged. */
export class SchemaKeys {
  readonly #ids = new Map<SchemaObject, number>();

  of(schema: Schema, lookup: Lookup): string {
    const conjuncts = conjunctsOf(schema, lookup);
    if (!conjuncts) return "false";
    const parts = conjuncts.filter((part) =>
      Object.keys(part).some((keyword) => keyword !== "$ref" && keyword !== "allOf" && constrains(keyword)),
    );
    for (const part of parts) if (!this.#ids.has(part)) this.#ids.set(part, this.#ids.size);
    // A wrapper calls a part that has `unevaluated…` instead of merging it, so the two must not be one.
    const outermost = conjuncts.findLast((part) => pureRefOf(part) === undefined);
    const isClosed = (outermost?.unevaluatedProperties ?? outermost?.unevaluatedItems) !== undefined;
    return `${parts.map((part) => this.#ids.get(part))}${isClosed ? " closed" : ""}`;
  }
}
