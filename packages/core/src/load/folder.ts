import { readdirSync, realpathSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { isProfilePath } from "@ucp/protocol/declarations/payload-kind";
import { compareText } from "@ucp/protocol/json/value";

/** Marks a folder that `ucpc generate` wrote, and lists the files that it may replace. */
export const OUTPUT_MANIFEST = ".ucpc-output.json";

/**
 * The matching files under a folder, in a fixed order, without hidden, installed or generated ones.
 * `withProfiles` adds each `.well-known/ucp`.
 */
export function listFiles(
  folder: string,
  pattern: RegExp = /\.(json|ya?ml)$/i,
  withProfiles = false,
): string[] {
  const visited = new Set<string>();
  const list = (current: string): string[] => {
    const real = realpathSync(current);
    if (visited.has(real)) return [];
    visited.add(real);
    const entries = readdirSync(current, { withFileTypes: true });
    if (current !== folder && entries.some(({ name }) => name === OUTPUT_MANIFEST)) return [];
    return entries
      .filter(({ name }) => !name.startsWith(".") || (withProfiles && name === ".well-known"))
      .filter(({ name }) => name !== "node_modules" && name !== "__MACOSX")
      .sort((left, right) => compareText(left.name, right.name))
      .flatMap((entry) => {
        const path = join(current, entry.name);
        const target = entry.isSymbolicLink() ? statSync(path, { throwIfNoEntry: false }) : entry;
        if (withProfiles && target?.isFile() && isProfilePath(path)) return [path];
        if (current !== folder && basename(current) === ".well-known") return [];
        if (target?.isDirectory()) return list(path);
        return target?.isFile() && pattern.test(entry.name) ? [path] : [];
      });
  };
  return list(folder);
}
