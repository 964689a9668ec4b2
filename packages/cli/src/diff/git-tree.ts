import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, posix, relative, resolve, sep } from "node:path";
import { DiagnosticError, errorDiagnostic } from "@ucp/core";

const SCHEMA_FILE = /\.(json|ya?ml)$/i;
const RELATIVE_REF = /\$ref["']?\s*:\s*["']?([^"'#:\s]+\.(?:json|ya?ml))/gi;

/** The files of one commit, read from git's objects. Neither the work tree nor the index is involved. */
export class GitTree {
  readonly #top: string;
  readonly #prefix: string;
  readonly #commit: string;

  /** Throws a `DiagnosticError` if `folder` is in no repository, or the repository has no such ref. */
  constructor(
    readonly ref: string,
    folder: string = process.cwd(),
  ) {
    const [up, prefix] =
      git(folder, ["rev-parse", "--show-cdup", "--show-prefix"])?.toString().split("\n") ?? [];
    if (up === undefined || prefix === undefined) {
      throw gitFault(
        `"${ref}" is read as a git ref, but git cannot open a repository here.`,
        "Run the command in a checkout, or name a folder.",
      );
    }
    this.#top = resolve(folder, up);
    this.#prefix = prefix;
    const commit = git(folder, ["rev-parse", "--verify", "--quiet", "--end-of-options", `${ref}^{tree}`]);
    if (!commit) {
      throw gitFault(
        `The git ref "${ref}" does not exist.`,
        'Check its spelling. A shallow clone may lack it: run "git fetch", or check out with fetch-depth 0.',
      );
    }
    this.#commit = commit.toString().trim();
  }

  /** As in git, a path starts at the top of the repository, or at the working folder if it begins with a dot. */
  locate(path: string): string | undefined {
    const here = posix.join(this.#prefix, path);
    const candidates = /^\.\.?(\/|$)/.test(path) ? [here] : [path, here];
    return candidates
      .map((one) => posix.normalize(relative(this.#top, resolve(this.#top, one)).replaceAll(sep, "/")))
      .find((one) => !one.startsWith("..") && this.#list(one).length > 0);
  }

  /** Copies the JSON and YAML files under a located path into `out`, and those outside it that they refer to. */
  copy(path: string, out: string): void {
    const copied = new Set<string>();
    for (let pending = this.#list(path); pending.length > 0; ) {
      for (const file of pending) copied.add(file);
      const referred = this.#read(pending).flatMap(([file, bytes]) => {
        mkdirSync(dirname(join(out, file)), { recursive: true });
        writeFileSync(join(out, file), bytes);
        return [...bytes.toString().matchAll(RELATIVE_REF)].map(([, ref = ""]) =>
          posix.join(posix.dirname(file), ref),
        );
      });
      pending = [...new Set(referred)].filter((file) => !copied.has(file) && isPlainPath(file));
    }
  }

  #list(path: string): string[] {
    const names = git(this.#top, [
      "--literal-pathspecs",
      "ls-tree",
      "-r",
      "-z",
      "--name-only",
      this.#commit,
      "--",
      path,
    ]);
    return (names?.toString().split("\0") ?? []).filter(
      (name) => SCHEMA_FILE.test(name) && isPlainPath(name),
    );
  }

  #read(files: readonly string[]): [file: string, bytes: Buffer][] {
    const request = files.map((file) => `${this.#commit}:${file}\n`).join("");
    const reply = git(this.#top, ["cat-file", "--batch", "--follow-symlinks"], request);
    if (!reply)
      throw gitFault(
        `git cannot read the files of "${this.ref}".`,
        'Run "git fsck", or fetch the ref again.',
      );
    let at = 0;
    return files.flatMap((file) => {
      const start = reply.indexOf("\n", at) + 1;
      const header = reply.toString("utf8", at, start - 1);
      const size = / (\d+)$/.exec(header)?.[1];
      at = size === undefined ? start : start + Number(size) + 1;
      return / blob \d+$/.test(header) ? [[file, reply.subarray(start, at - 1)]] : [];
    });
  }
}

/** Whether a name stays inside the folder that it is joined to, and fits on one line of git's input. */
function isPlainPath(path: string): boolean {
  return !/[\n\\]|(^|\/)\.\.(\/|$)/.test(path);
}

/** The output of a git command, which no shell sees. Nothing if it fails. */
export function git(folder: string, args: readonly string[], input = ""): Buffer | undefined {
  const { error, status, stdout } = spawnSync("git", args, { cwd: folder, input, maxBuffer: 2 ** 30 });
  if ((error as NodeJS.ErrnoException | undefined)?.code === "ENOENT") {
    throw gitFault("git is needed to read a ref, and is not installed.", "Install git, or name a folder.");
  }
  return status === 0 ? stdout : undefined;
}

export function gitFault(message: string, remedy: string): DiagnosticError {
  return new DiagnosticError(errorDiagnostic("git-error", message, remedy));
}
