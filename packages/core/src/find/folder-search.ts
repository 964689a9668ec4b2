import { readdirSync, readFileSync } from "node:fs";
import { sep } from "node:path";
import { isNamed } from "@ucp/protocol/declarations/capabilities";
import { isObject, type JsonObject } from "@ucp/protocol/json/value";
import { listFiles } from "../load/folder.js";
import { decodeText } from "../load/parse.js";

/** A search for schemas by what they say about themselves. */
export interface Query {
  /** A word that the file's name probably holds. Such files are read first. */
  readonly hint: string;
  matches(schema: JsonObject): boolean;
}

export function byName(nameOrEnd: string, isWhole = false): Query {
  return {
    hint: nameOrEnd.slice(nameOrEnd.lastIndexOf(".") + 1),
    matches: ({ name, $schema, $id, $defs, properties }) =>
      typeof name === "string" &&
      (isWhole ? name === nameOrEnd : isNamed(name, nameOrEnd)) &&
      Boolean($schema ?? $id ?? $defs ?? properties),
  };
}

export const ANY_CAPABILITY: Query = {
  hint: "",
  matches: ({ name }) => typeof name === "string" && name.includes("."),
};

export function byTitle(hint: string, pattern: RegExp): Query {
  return { hint, matches: ({ title }) => typeof title === "string" && pattern.test(title) };
}

/** Searches a folder without loading it into a set, and reads no more files than the caller takes. */
export class FolderSearch {
  readonly #values = new Map<string, unknown>();
  #files: string[] | undefined;

  constructor(
    readonly folder: string,
    readonly isShipped: boolean,
  ) {}

  *filesMatching({ hint, matches }: Query): Generator<string> {
    this.#files ??= this.isShipped ? listShipped(this.folder) : listFiles(this.folder, /\.json$/i);
    const isLikely = (file: string): boolean => file.includes(hint, file.lastIndexOf(sep));
    const likely = this.#files.filter(isLikely).sort((left, right) => left.length - right.length);
    for (const file of new Set([...likely, ...this.#files])) {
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

/** A release holds only JSON files and plain folders, so it needs none of the care that `listFiles` takes. */
function listShipped(folder: string): string[] {
  return readdirSync(folder).flatMap((name) => {
    if (name.endsWith(".json")) return folder + sep + name;
    return name.includes(".") ? [] : listShipped(folder + sep + name);
  });
}
