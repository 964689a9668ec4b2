import { defineConfig } from "vitest/config";

// Apart from `npm test`, because installing needs the network and takes minutes.
export default defineConfig({
  test: {
    include: ["scripts/install/*.test.ts"],
    fileParallelism: false,
    testTimeout: 900_000,
    hookTimeout: 900_000,
  },
});
