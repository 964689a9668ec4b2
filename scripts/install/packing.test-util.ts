import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { ROOT } from "../workspace.js";

// A nested npm must not inherit the settings of the npm that started this run.
export const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(registry|cache|userconfig))/.test(name)),
);

export function run(cwd, command, ...args) {
  try {
    return execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });
  } catch (error) {
    throw new Error(`${command} ${args.join(" ")} failed:\n${error.stdout}${error.stderr}`);
  }
}

export const tool = (name) => join(ROOT, "node_modules/.bin", name);

/** Copies what a clone would have, with the changes that are not yet committed. */
export function copyWorkTree(folder) {
  const files = run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files.filter((one) => one && existsSync(join(ROOT, one))))
    cpSync(join(ROOT, file), join(folder, file));
}

/** A folder for one test file's tarballs and projects. A package is packed when it is first asked for. */
export function packing() {
  const scratch = mkdtempSync(join(tmpdir(), "ucp-install-"));
  afterAll(() => rmSync(scratch, { recursive: true, force: true }));
  const tarballs = new Map();

  function tarballOf(name) {
    if (!tarballs.has(name)) {
      const printed = run(ROOT, "npm", "pack", "--pack-destination", scratch, "--workspace", name);
      tarballs.set(name, join(scratch, printed.trim().split("\n").at(-1)));
    }
    return tarballs.get(name);
  }

  function install(name, ...specs) {
    const folder = join(scratch, name);
    mkdirSync(folder);
    writeFileSync(join(folder, "package.json"), '{"private":true}');
    run(folder, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", ...specs);
    return folder;
  }

  return { scratch, tarballOf, install };
}
