import type { Issue } from "@ucp/core/validate";
import { EXIT } from "../support/context.js";
import type { Verdict } from "./verdict.js";

/** A key's record: its length, its row and the number of its file, and then its bytes. */
const HEAD_BYTES = 12;

/** Fails each document that repeats an earlier one's value in a column, in any of the files. */
export class UniqueColumns {
  readonly #columns: readonly [name: string, seen: SeenKeys][];
  readonly #files: string[] = [];

  constructor(names: readonly string[]) {
    this.#columns = names.map((name) => [name, new SeenKeys()]);
  }

  check(file: string, verdict: Verdict): Verdict {
    const { keys, row, line } = verdict;
    if (!keys) return verdict;
    if (this.#files.at(-1) !== file) this.#files.push(file);
    const repeats = this.#columns.flatMap(([name, seen], index): Issue[] => {
      const key = keys[index];
      const first = key === undefined ? undefined : seen.add(key, row ?? line ?? 1, this.#files.length - 1);
      if (!first) return [];
      const where = `${row === undefined ? "Line" : "Row"} ${first.row}${this.#files[first.file] === file ? "" : ` of ${this.#files[first.file]}`}`;
      return [{ path: [name], code: "unique", message: `${where} has the same value.` }];
    });
    return repeats.length === 0
      ? verdict
      : { ...verdict, exitCode: EXIT.findings, issues: [...verdict.issues, ...repeats] };
  }
}

/** An exact set in two flat buffers. A `Map` of a million strings would take far more memory. */
class SeenKeys {
  #records = Buffer.allocUnsafe(2 ** 16);
  /** Offset 0 marks a free slot. */
  #end = 1;
  #slots = new Uint32Array(2 ** 10);
  #count = 0;
  /** So that no input can be made to collide. */
  readonly #seed = Math.floor(Math.random() * 2 ** 31);

  /** Gives where the key was first seen, if it was. */
  add(key: string, row: number, file: number): { row: number; file: number } | undefined {
    const at = this.#end;
    const needed = at + HEAD_BYTES + key.length * 3;
    if (needed > this.#records.length) {
      const larger = Buffer.allocUnsafeSlow(needed * 2);
      this.#records.copy(larger, 0, 0, at);
      this.#records = larger;
    }
    const records = this.#records;
    const length = records.write(key, at + HEAD_BYTES);
    records.writeUInt32LE(length, at);
    const slot = this.#slotFor(at);
    const first = this.#slots[slot];
    if (first) return { row: records.readUInt32LE(first + 4), file: records.readUInt32LE(first + 8) };
    records.writeUInt32LE(row, at + 4);
    records.writeUInt32LE(file, at + 8);
    this.#slots[slot] = at;
    this.#end += HEAD_BYTES + length;
    if (++this.#count * 2 > this.#slots.length) {
      const old = this.#slots;
      this.#slots = new Uint32Array(old.length * 2);
      for (const offset of old) if (offset) this.#slots[this.#slotFor(offset)] = offset;
    }
    return undefined;
  }

  /** The slot that holds this record's key, or else the free one where it belongs. */
  #slotFor(offset: number): number {
    const records = this.#records;
    const length = records.readUInt32LE(offset);
    const start = offset + HEAD_BYTES;
    let hash = this.#seed;
    for (let at = start; at < start + length; at++)
      hash = Math.imul(hash ^ (hash >>> 15) ^ (records[at] ?? 0), 0x9e3779b1);
    const mask = this.#slots.length - 1;
    for (let slot = (hash ^ (hash >>> 16)) & mask; ; slot = (slot + 1) & mask) {
      const other = this.#slots[slot];
      if (!other) return slot;
      let same = records.readUInt32LE(other) === length ? 0 : -1;
      while (same >= 0 && same < length && records[start + same] === records[other + HEAD_BYTES + same])
        same++;
      if (same === length) return slot;
    }
  }
}
