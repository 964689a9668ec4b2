import { defineConfig } from "vitest/config";
import { workspaceSource } from "../vitest.config.js";

export default defineConfig({
  ssr: workspaceSource,
  test: {
    include: ["conformance/**/*.test.ts"],
    globalSetup: "conformance/support/require-corpus.ts",
    testTimeout: 900_000,
    hookTimeout: 900_000,
  },
});
