import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { isObject, type JsonObject } from "../json.js";
import { listFiles } from "../load/folder.js";
import { decodeText } from "../load/parse.js";

/** A search for schemas by what they say about themselves. */
export interface Query {
  /** A word that the file's name probably holds. Such files are read first. */
  readonly hint: string;
  matches(schema: JsonObject): boolean;
}

export function isNamed(name: string, nameOrEnd: string): boolean {
  return name === nameOrEnd || name.endsWith(`.${nameOrEnd}`);
}

export function byName(nameOrEnd: string): Query {
  return {
    hint: nameOrEnd.slice(nameOrEnd.lastIndexOf(".") + 1),
    matches: ({ name, $schema, $id, $defs, properties }) =>
      typeof name === "string" && isNamed(name, nameOrEnd) && Boolean($schema ?? $id ?? $defs ?? properties),
  };
}

export function byTitle(hint: string, pattern: RegExp): Query {
  return { hint, matches: ({ title }) => typeof title === "string" && pattern.test(title) };
}

/** Searches a folder without loading it into a set, and reads no more files than the caller takes. */
export class Catalog {
  readonly #values = new Map<string, unknown>();
  #files: string[] | undefined;

  constructor(readonly folder: string) {}

  *search({ hint, matches }: Query): Generator<string> {
    this.#files ??= listFiles(this.folder, /\.json$/i);
    const rank = (file: string): number => (basename(file).includes(hint) ? basename(file).length : 1000);
    for (const file of this.#files.toSorted((left, right) => rank(left) - rank(right))) {
      const value = this.#read(file);
      if (isObject(value) && matches(value)) yield file;
    }
  }

  #read(file: string): unknown {
    try {
      if (!this.#values.has(file)) this.#values.set(file, JSON.parse(decodeText(readFileSync(file))));
    } catch {
      // A broken file is reported if something refers to it, and is not the one sought otherwise.
      this.#values.set(file, undefined);
    }
    return this.#values.get(file);
  }
}
