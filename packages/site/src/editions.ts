import { existsSync, readdirSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { loadSchemas, type SourceOptions, shippedFolder, shippedReleases } from "@ucp/core";
import { releaseInUse } from "@ucp/core/internal/load/release-in-use";

export interface EditionSource {
  readonly id: string;
  readonly label: string;
  readonly group: string;
  readonly schemas: SourceOptions;
  /** The edition that its changes are counted from. */
  readonly previous?: EditionSource | undefined;
  /** Whether it leaves the pages that it does not change to that edition. */
  readonly sharesPages?: boolean;
}

/** Each shipped release, newest first, and then each proposal. */
export function shippedEditions(): EditionSource[] {
  const releases = inSequence(
    shippedReleases().map((release) => ({
      id: release,
      label: release,
      group: "Releases",
      schemas: { release },
    })),
  );
  const folder = join(shippedFolder(), "proposals");
  const entries = existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : [];
  const proposals = entries
    .filter((entry) => entry.isDirectory())
    .map(({ name }): EditionSource => {
      const extensions = [join(folder, name)];
      const release = releaseInUse(loadSchemas({ extensions }));
      const previous = releases.find(({ id }) => id === release);
      return {
        id: name,
        label: name,
        group: "Proposals",
        schemas: { release, extensions },
        previous,
        sharesPages: true,
      };
    });
  return [...releases, ...proposals];
}

/** A user's own schemas: an edition for each folder, given oldest first, or one on a shipped release. */
export function ownEditions(sources: readonly string[], shared: SourceOptions): EditionSource[] {
  const names = sources.map((source) => nameOfFolder(resolve(source)));
  const editions = (sources.length > 0 ? sources : [undefined]).map((source, index) => {
    const name = names[index] ?? shared.release ?? "current";
    const label = names.indexOf(name) < index && source !== undefined ? `${name}-${index + 1}` : name;
    const id = label.replace(/[^a-z0-9-]+/gi, "-").replace(/^-*/, "v-");
    return { id, label, group: "Releases", schemas: { ...shared, source } };
  });
  return inSequence(editions);
}

function nameOfFolder(folder: string): string {
  return folder.match(/\d{4}-\d\d-\d\d/g)?.at(-1) ?? basename(folder);
}

function inSequence(oldestFirst: readonly EditionSource[]): EditionSource[] {
  return oldestFirst.map((edition, index) => ({ ...edition, previous: oldestFirst[index - 1] })).reverse();
}
