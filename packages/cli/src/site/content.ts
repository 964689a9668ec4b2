import { copyFileSync, existsSync, mkdirSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { listFiles } from "@ucp/core";
import { ownEditions, shippedEditions } from "@ucp/site/editions";
import { GUIDE } from "@ucp/site/guide-pages";
import { siteProject } from "@ucp/site/project";
import { readPages, sourcesFrom } from "../docs/input.js";
import { CONFIG_FILE } from "../support/config.js";
import { writeOutput } from "../support/output.js";
import { filesReadBy } from "../support/watch.js";

export interface ContentFlags {
  source?: string[];
  release?: string;
  extension?: string[];
  docs?: string;
  title?: string;
  config?: string;
}

/** Writes the VitePress project into `root`, and tells `onRead` of each file and folder that it rests on. */
export async function writeContent(
  root: string,
  flags: ContentFlags,
  onRead?: (paths: string[]) => void,
): Promise<void> {
  const { source, operations, ...shared } = await sourcesFrom({ ...flags, source: flags.source?.at(-1) }, []);
  const sources = flags.source ?? (source === undefined ? [] : [source]);
  const paths = [...sources, ...(shared.extensions ?? [])];
  const editions =
    paths.length > 0 || shared.release !== undefined ? ownEditions(sources, shared) : shippedEditions();
  // Only in a project of ours is "docs" sure to be about these schemas.
  const docs =
    flags.docs ?? (paths.length > 0 && existsSync(CONFIG_FILE) && existsSync("docs") ? "docs" : undefined);
  onRead?.([...paths, ...(docs === undefined ? [] : [docs])]);
  const files = await siteProject(editions, {
    title: flags.title ?? (paths.length > 0 ? "Schema reference" : "UCP schemas"),
    prose: docs === undefined ? [] : readPages([docs]),
    operations,
    onLoad: (set) => onRead?.(filesReadBy(set)),
  });
  writeOutput(root, files);
  if (docs === undefined || /\.(md|markdown)$/i.test(docs)) return;
  for (const image of listFiles(docs, /\.(png|jpe?g|gif|svg|webp|avif)$/i)) {
    const copy = join(root, "pages", GUIDE, relative(docs, image));
    mkdirSync(dirname(copy), { recursive: true });
    copyFileSync(image, copy);
  }
}
