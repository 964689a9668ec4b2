import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

test("a result has the type of its release, operation and direction", () => {
  const flags = "--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --target es2023".split(
    " ",
  );
  const file = fileURLToPath(new URL("types.test-d.ts", import.meta.url));
  const { stdout, status } = spawnSync("npx", ["--no", "--", "tsc", ...flags, file], { encoding: "utf8" });
  expect({ stdout, status }).toEqual({ stdout: "", status: 0 });
});
