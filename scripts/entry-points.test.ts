import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { withCommonJs } from "./commonjs/manifest.js";
import { hasCommonJs, listedEntryPoints, publishedPackages, ROOT } from "./workspace.js";

// Inside the checkout, so that the built packages are found.
const scratch = join(ROOT, ".tmp", "entry-points");
mkdirSync(scratch, { recursive: true });
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

const packages = publishedPackages();
const mirrored = packages.filter(hasCommonJs);
const withForwards = (some) =>
  some.flatMap(listedEntryPoints).flatMap((one) => [one, one.replace("@ucp/", "ucp-toolchain/")]);

function outputOf(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: scratch, encoding: "utf8" });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

test("every listed entry point loads", () => {
  const specifiers = withForwards(packages);
  expect(specifiers).toContain("@ucp/types/proposals/fee/services");
  outputOf(
    "--input-type=module",
    "-e",
    `for (const one of ${JSON.stringify(specifiers)}) await import(one);`,
  );
});

test("every listed entry point has its types", () => {
  const imports = (some) => withForwards(some).map((one, at) => `export type * as _${at} from "${one}";\n`);
  writeFileSync(join(scratch, "imports.mts"), imports(packages).join(""));
  writeFileSync(join(scratch, "requires.cts"), imports(mirrored).join(""));
  const compilerOptions = { strict: true, module: "node16", noEmit: true, skipLibCheck: true };
  writeFileSync(join(scratch, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  outputOf(join(ROOT, "node_modules/typescript/bin/tsc"), "-p", ".");
});

test("a loader that knows only CommonJS gets the same exports", () => {
  const script = `(async () => {
    for (const one of ${JSON.stringify(withForwards(mirrored))})
      assert.deepEqual(Object.keys(require(one)).sort(), Object.keys(await import(one)), one);
    const { validatorsFor } = require("@ucp/validators");
    const { validators } = await validatorsFor({ ucp: { version: "2026-04-08" } });
    assert.equal(validators.amount, require("@ucp/validators/2026-04-08").amount);
    console.log(require.resolve("@ucp/validators"));
  })()`;
  expect(outputOf("--no-experimental-require-module", "-e", script)).toMatch(/cjs.dist.index\.js/);
});

test("Node's require and import share one copy", () => {
  const script = `import("@ucp/validators").then(({ amount }) => console.log(amount === require("@ucp/validators").amount))`;
  expect(outputOf("-e", script)).toBe("true\n");
});

test.each(mirrored.map((one) => [one.manifest.name, one]))(
  "%s declares its CommonJS build, and so do the packages that it needs",
  (_, { folder, manifest }) => {
    expect(manifest).toEqual(withCommonJs(manifest));
    expect(existsSync(join(folder, "cjs/package.json"))).toBe(true);
    const needed = Object.keys(manifest.dependencies ?? {}).filter((name) => name.startsWith("@ucp/"));
    expect(mirrored.map((one) => one.manifest.name)).toEqual(expect.arrayContaining(needed));
  },
);
