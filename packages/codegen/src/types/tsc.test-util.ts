import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

const TSC = join(dirname(createRequire(import.meta.url).resolve("typescript/package.json")), "bin", "tsc");

/** Runs `use` in a temporary folder that holds these files. */
export function inFolder<T>(files: Record<string, string>, use: (folder: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), "ucp-codegen-"));
  try {
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), text);
    }
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The compiler's errors under `strict`, with declaration files checked. Each starts `path(line,column)`. */
export function typeErrors(files: Record<string, string>, options: Record<string, unknown> = {}): string[] {
  const compilerOptions = {
    strict: true,
    skipLibCheck: false,
    noEmit: true,
    module: "nodenext",
    lib: ["es2023"],
    types: [],
    ...options,
  };
  return inFolder({ ...files, "tsconfig.json": JSON.stringify({ compilerOptions }) }, (cwd) => {
    const run = spawnSync(process.execPath, [TSC, "-p", ".", "--pretty", "false"], {
      cwd,
      encoding: "utf8",
      maxBuffer: 2 ** 30,
    });
    const errors = run.stdout.split(/\n(?! )/).filter(Boolean);
    if (run.status !== 0 && errors.length === 0)
      throw new Error(`tsc did not run: ${run.error ?? run.stderr}`);
    return errors;
  });
}
