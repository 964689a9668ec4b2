import { readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { isObject } from "@ucp/protocol/json/value";
import type { Document } from "./document.js";
import { isYamlFile } from "./locate.js";
import { decodeText, parseText } from "./parse.js";

/** A schema may lie in a home folder, which is too large to search whole. */
const MAX_ENTRIES = 2000;
const MAX_BYTES = 8 * 2 ** 20;

/** The file near a schema that has this `$id`: where the two `$id`s place it, or else in or under its folder. */
export function neighbourWithId({ file, id }: Document, wanted: string): string | undefined {
  const folder = dirname(file);
  const mirrored = id && join(folder, posix.relative(posix.dirname(`/${id}`), `/${wanted}`));
  if (mirrored && hasId(mirrored, wanted)) return mirrored;
  const folders = [folder];
  let seen = 0;
  for (const current of folders) {
    for (const entry of entriesOf(current)) {
      if (++seen > MAX_ENTRIES) return undefined;
      const path = join(current, entry.name);
      if (entry.isDirectory()) folders.push(path);
      else if (hasId(path, wanted)) return path;
    }
  }
  return undefined;
}

function entriesOf(folder: string): { name: string; isDirectory(): boolean }[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).filter(
      ({ name }) => !/^(\.|node_modules$)/.test(name),
    );
  } catch {
    return [];
  }
}

function hasId(file: string, id: string): boolean {
  if (!/\.json$/i.test(file) && !isYamlFile(file)) return false;
  try {
    const stats = statSync(file);
    const text = stats.isFile() && stats.size <= MAX_BYTES ? decodeText(readFileSync(file)) : "";
    const parsed = text.includes(id) ? parseText(file, text) : undefined;
    return (
      parsed?.ok === true && isObject(parsed.value) && [id, `${id}#`].includes(parsed.value.$id as string)
    );
  } catch {
    return false;
  }
}
