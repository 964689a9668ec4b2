import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Document } from "./document.js";
import { splitVersion } from "./identifiers.js";
import { releaseFolder, shippedReleases } from "./releases.js";

const answers = new WeakMap<Document, boolean>();

/** Whether a shipped release has this file, or another version of it. A service document has no `$id` to tell by. */
export function isPublished(document: Document): boolean {
  const { release, id = "", path, kind } = document;
  const published =
    kind === "schema"
      ? /^https:\/\/ucp\.dev\/(.+)/.exec(splitVersion(id).unversioned)?.[1]
      : /(?:^|\/)(services\/.+)/.exec(path)?.[1];
  const isIn = (one: string): boolean =>
    published !== undefined && existsSync(join(releaseFolder(one), published));
  const answer = answers.get(document) ?? (release !== undefined || shippedReleases().some(isIn));
  answers.set(document, answer);
  return answer;
}
