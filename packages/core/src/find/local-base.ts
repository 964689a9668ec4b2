import { statSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import { percentDecoded } from "@ucp/protocol/json/pointer";
import { splitVersion } from "../load/identifiers.js";
import type { RuntimeOptions } from "./options.js";

export function isUrl(location: string): boolean {
  return /^https?:\/\//i.test(location);
}

export function isOnDisk(path: string, kind: "file" | "folder" = "file"): boolean {
  try {
    return kind === "file" ? statSync(path).isFile() : statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** The file under `localBase` that a URL or a relative path stands for, with or without its version. */
export function mappedFile(location: string, { localBase, remoteBase }: RuntimeOptions): string | undefined {
  if (localBase === undefined) return undefined;
  const base = join(resolve(localBase), sep);
  const paths = URL.canParse(location)
    ? [location, splitVersion(location).unversioned].map((url) => new URL(url).pathname)
    : [location];
  if (remoteBase !== undefined && location.startsWith(remoteBase))
    paths.unshift(location.slice(remoteBase.length));
  return paths
    .map((path) => join(base, percentDecoded(path)))
    .find((file) => file.startsWith(base) && isOnDisk(file));
}
