import type { Purpose } from "./api.js";

/** A service's methods by name. */
export class Table<Entry> {
  readonly names: readonly string[];
  readonly #entries: ReadonlyMap<string, Entry>;
  readonly #noun: string;

  constructor(noun: string, entries: readonly (readonly [string, Entry])[]) {
    this.#noun = noun;
    this.#entries = new Map(entries);
    this.names = [...this.#entries.keys()];
  }

  /** For a name that came over the wire. */
  readonly find = (name: string): Entry | undefined => this.#entries.get(name);

  /** For a name that the program chose, where an unknown one is a bug. */
  get(name: string): Entry {
    const entry = this.#entries.get(name);
    if (entry) return entry;
    throw new TypeError(`No ${this.#noun} is called "${name}". There are: ${this.names.join(", ")}.`);
  }
}

/** Whether a method belongs to these capabilities. With none named, every method does. */
export function servesOnly({ capabilities }: Purpose, active: readonly string[] | undefined): boolean {
  return !active || (capabilities.length > 0 && capabilities.every((name) => active.includes(name)));
}
