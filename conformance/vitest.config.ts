import { defineConfig } from "vitest/config";
import { SLOW_TESTS, workspaceSource } from "../vitest.config.js";

export default defineConfig({
  ssr: workspaceSource,
  test: {
    include: ["conformance/**/*.test.ts", ...SLOW_TESTS],
    maxWorkers: "100%",
    globalSetup: "conformance/support/require-corpus.ts",
    testTimeout: 900_000,
    hookTimeout: 900_000,
  },
});
