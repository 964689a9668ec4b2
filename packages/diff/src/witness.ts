import { type Direction, keyOf, type Lookup, type Schema } from "@ucp/core";
import { sampleOf } from "@ucp/core/sample";
import { type CompiledValidator, compileValidator } from "@ucp/core/validate";
import type { Witness } from "./change.js";
import type { Side } from "./compare/delta.js";
import type { Occurrence } from "./compare/occurrences.js";

const OTHER = { before: "after", after: "before" } as const;

/** Payloads that have already proved a change, by that change. An extension or a method often takes the same one. */
export type Proofs = Map<string, Witness[]>;

/** Finds the witnesses of one entry point. */
export class Prover {
  readonly #validators: Partial<Record<Side, CompiledValidator>> = {};

  constructor(
    readonly roots: Readonly<Record<Side, Schema>>,
    readonly direction: Direction,
    readonly lookup: Lookup,
    readonly proofs: Proofs,
  ) {}

  witnessOf(occurrences: readonly Occurrence[]): Witness | undefined {
    const [{ delta, path }] = occurrences as [Occurrence];
    const key = [this.direction, path, delta.code, delta.message, delta.site && keyOf(delta.site)].join("\n");
    const earlier = this.proofs.get(key) ?? [];
    const reused = earlier.find(
      ({ payload, validBefore, validAfter }) =>
        this.#accepts(validBefore ? "before" : "after", payload) &&
        !this.#accepts(validAfter ? "before" : "after", payload),
    );
    const witness = reused ?? this.#search(occurrences);
    if (witness && !reused) this.proofs.set(key, [witness, ...earlier]);
    return witness;
  }

  /** Prefers the payload that does harm: a request that is now refused, or a response that is now allowed. */
  #search(occurrences: readonly Occurrence[]): Witness | undefined {
    for (const occurrence of occurrences) {
      const { code } = occurrence.delta;
      const lostFirst = code.startsWith("required-") ? code.endsWith("added") : this.direction === "request";
      const first = lostFirst ? "before" : "after";
      const witness =
        this.#acceptedOnlyBy(first, occurrence) ?? this.#acceptedOnlyBy(OTHER[first], occurrence);
      if (witness) return witness;
    }
    return undefined;
  }

  #acceptedOnlyBy(side: Side, { delta, pair, route }: Occurrence): Witness | undefined {
    const hint = side === "before" ? delta.lost : delta.gained;
    if (hint === undefined) return undefined;
    const inPlace = (inner: Schema): Schema =>
      route.reduceRight((held, edge) => edge.enclose(held, side), inner);
    // The hint alone nearly always does. A union further out may take the value by another branch.
    const goals = [
      () => inPlace(hint),
      () => ({
        allOf: [inPlace({ allOf: [hint, { not: pair[OTHER[side]].schema }] })],
        not: this.roots[OTHER[side]],
      }),
    ];
    for (const goal of goals) {
      const payload = sampleOf({ allOf: [this.roots[side], goal()] }, this.lookup);
      if (payload === undefined) return undefined;
      const [validBefore, validAfter] = [this.#accepts("before", payload), this.#accepts("after", payload)];
      if (validBefore !== validAfter) return { payload, validBefore, validAfter };
    }
    return undefined;
  }

  #accepts(side: Side, payload: unknown): boolean {
    this.#validators[side] ??= compileValidator(this.roots[side], this.lookup, { interpret: true });
    return this.#validators[side].is(payload);
  }
}
