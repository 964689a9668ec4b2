/** A stream of choices that is the same for a seed on every machine. */
export class Random {
  #state: number;

  constructor(seed: number) {
    // Hashed, so that neighbouring seeds share nothing, and the bits above the 32nd count too.
    this.#state = mix(mix(Math.floor(seed / 2 ** 32)) ^ seed);
  }

  /** From `least` to `most`, both included. */
  integer(least: number, most: number): number {
    this.#state = (this.#state + 0x9e3779b9) | 0;
    return least + Math.floor((mix(this.#state) / 2 ** 32) * (most - least + 1));
  }

  chance(probability: number): boolean {
    return this.integer(0, 999) < probability * 1000;
  }

  /** The value, or nothing. */
  maybe<T>(value: T, probability = 0.5): T | undefined {
    return this.chance(probability) ? value : undefined;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.integer(0, items.length - 1)] as T;
  }

  shuffled<T>(items: readonly T[]): T[] {
    const left = [...items];
    return items.flatMap(() => left.splice(this.integer(0, left.length - 1), 1));
  }

  text(length: number, alphabet = "0123456789abcdefghjkmnpqrstvwxyz"): string {
    return Array.from({ length }, () => alphabet[this.integer(0, alphabet.length - 1)]).join("");
  }

  digits(length: number): string {
    return this.text(length, "0123456789");
  }

  id(prefix: string): string {
    return `${prefix}_${this.text(8)}`;
  }
}

/** MurmurHash3's finalizer. */
function mix(value: number): number {
  const first = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return (second ^ (second >>> 16)) >>> 0;
}
