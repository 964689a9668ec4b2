import { type FSWatcher, readdirSync, realpathSync, statSync, watch } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { DiagnosticError, type SchemaSet } from "@ucp/core";
import type { Context } from "./context.js";
import { printDiagnostics } from "./report.js";

const SETTLE_MS = 50;

/** Runs a job now and after each change under `paths`, until the process is stopped. The job names what else it read. */
export async function watchAndRun(
  paths: readonly string[],
  out: string,
  job: (alsoWatch: (files: readonly string[]) => void) => Promise<unknown>,
  context: Context,
): Promise<never> {
  let wake: () => void = () => {};
  let changed = true;
  let watchers: FSWatcher[] = [];
  const onChange = (): void => {
    changed = true;
    wake();
  };
  const reached = new Set<string>();
  const isCovered = (file: string): boolean =>
    reached.has(file) || paths.some((path) => join(file, sep).startsWith(join(resolve(path), sep)));
  const alsoWatch = (files: readonly string[]): void => {
    const fresh = files.filter((file) => !isCovered(file));
    for (const file of fresh) reached.add(file);
    watchers.push(...watchFolders(fresh, resolve(out), onChange));
  };
  for (;;) {
    if (!changed) await new Promise<void>((done) => (wake = done));
    await new Promise((done) => setTimeout(done, SETTLE_MS));
    changed = false;
    for (const watcher of watchers) watcher.close();
    watchers = watchFolders([...paths, ...reached], resolve(out), onChange);
    try {
      await job(alsoWatch);
    } catch (thrown) {
      if (!(thrown instanceof DiagnosticError)) throw thrown;
      alsoWatch(thrown.diagnostics.flatMap(({ place }) => (place ? resolve(place.file) : [])));
      printDiagnostics(thrown.diagnostics, context);
    }
    context.stderr.write("Watching for changes.\n");
  }
}

/**
 * Watches each folder by itself. On Linux, a watch on a file, which is also what Node 20's recursive watch sets,
 * goes deaf once an editor or git has replaced that file.
 */
function watchFolders(paths: readonly string[], out: string, onChange: () => void): FSWatcher[] {
  const watchers: FSWatcher[] = [];
  const visited = new Set<string>();
  const isInput = (folder: string, name: string): boolean =>
    !name.startsWith(".") && name !== "node_modules" && !join(folder, name, sep).startsWith(join(out, sep));
  const listen = (folder: string, matters: (name: string) => boolean): void => {
    const watcher = watch(folder, (_, name) => (name === null || matters(name)) && onChange());
    watchers.push(watcher.on("error", onChange));
  };
  const add = (path: string, isNamed: boolean): void => {
    try {
      if (isNamed) listen(dirname(path), (name) => name === basename(path));
      const real = realpathSync(path);
      if (visited.has(real)) return;
      visited.add(real);
      if (!statSync(real).isDirectory()) {
        if (real !== path) listen(dirname(real), (name) => name === basename(real));
        return;
      }
      listen(path, (name) => isInput(path, name));
      for (const entry of readdirSync(path, { withFileTypes: true })) {
        if (!entry.isFile() && isInput(path, entry.name)) add(join(path, entry.name), false);
      }
    } catch (cause) {
      // The job reports an input that is missing or unreadable.
      if (!/^(ENOENT|ENOTDIR|EACCES|ELOOP)$/.test((cause as NodeJS.ErrnoException).code ?? "")) throw cause;
    }
  };
  for (const path of paths) add(resolve(path), true);
  return watchers;
}

/** The user's own files among those that a set read, references outside its folders included. */
export function filesReadBy({ documents }: SchemaSet): string[] {
  return documents.filter(({ release }) => release === undefined).map(({ file }) => file);
}
