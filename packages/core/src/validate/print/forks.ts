import type { SchemaObject } from "@ucp/standalone/json-schema/schema";

/** Keywords that can lead to a part of the value that another keyword or branch also leads to. */
const FORKING = `allOf anyOf oneOf not if dependentSchemas patternProperties contains unevaluatedProperties
  unevaluatedItems`.split(/\s+/);

/** A chain of calls through this many forking functions is cut by one that remembers its verdicts. */
export const MAX_FORKS = 4;

/** Counts, for each printed function, the most forking functions on one chain of calls from it. */
export class ForkCounter {
  readonly #forksByName = new Map<string, number>();
  #current = { isFork: false, below: 0 };

  within(print: () => string[]): { body: string[]; forks: number } {
    const outer = this.#current;
    this.#current = { isFork: false, below: 0 };
    const body = print();
    const { isFork, below } = this.#current;
    this.#current = outer;
    return { body, forks: below + Number(isFork) };
  }

  record(name: string, forks: number): void {
    this.#forksByName.set(name, forks);
  }

  noteSchema(flat: SchemaObject): void {
    this.#current.isFork ||= FORKING.some((keyword) => flat[keyword] !== undefined);
  }

  noteCall(name: string): void {
    this.#current.below = Math.max(this.#current.below, this.#forksByName.get(name) ?? 0);
  }
}
