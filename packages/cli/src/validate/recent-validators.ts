import { isObject, type Json, type JsonObject, jsonEqual } from "@ucp/core";
import type { RuntimeValidator } from "@ucp/core/runtime";
import { payloadKindOf } from "@ucp/protocol/declarations/payload-kind";
import type { Verdict } from "./verdict.js";

export type Known = readonly [checks: RuntimeValidator, facts: NonNullable<Verdict["validator"]>];

const MAX_ENTRIES = 16;

/**
 * Spares the lines of a feed the search for their schema. A response's or a bare body's schema follows from
 * its `ucp` member and the names of its fields, so documents that agree in those share a validator.
 */
export class RecentValidators {
  readonly #entries: { ucp: Json | undefined; opening: string; names: string[]; known: Known }[] = [];
  readonly #facts = new WeakMap<RuntimeValidator, Known>();

  /** `byNames` is false where the schema was given, and the fields choose nothing. */
  constructor(readonly byNames: boolean) {}

  find(value: Json, text: string): Known | undefined {
    if (!this.#mayShare(value)) return undefined;
    const names = this.byNames ? Object.keys(value) : [];
    return this.#entries.find(
      (entry) =>
        entry.names.length === names.length &&
        entry.names.every((name, index) => name === names[index]) &&
        // Comparing text is quicker, where the member comes first and is written without spaces.
        (text.slice(0, entry.opening.length) === entry.opening || jsonEqual(entry.ucp, value.ucp)),
    )?.known;
  }

  add(value: Json, validator: RuntimeValidator): Known {
    const { description, unchecked, warnings } = validator;
    const known = this.#facts.get(validator) ?? [validator, { description, unchecked, warnings }];
    this.#facts.set(validator, known);
    if (this.#mayShare(value)) {
      const entry = {
        ucp: value.ucp,
        opening: `{"ucp":${JSON.stringify(value.ucp)},`,
        names: this.byNames ? Object.keys(value) : [],
        known,
      };
      if (this.#entries.unshift(entry) > MAX_ENTRIES) this.#entries.pop();
    }
    return known;
  }

  #mayShare(value: Json): value is JsonObject {
    if (!isObject(value)) return false;
    const kind = this.byNames ? payloadKindOf(value) : "unknown";
    return kind === "response" || kind === "unknown";
  }
}
