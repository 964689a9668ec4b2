import { defineConfig } from "vitest/config";

// The condition makes workspace imports resolve to TypeScript source, so a test never sees a stale build.
export const workspaceSource = { resolve: { conditions: ["ucp-source", "node"] } };

export default defineConfig({
  ssr: workspaceSource,
  test: {
    include: ["{packages,examples,schemas,scripts,docs,compat}/**/*.test.ts"],
    exclude: ["**/node_modules/**", "scripts/install/**"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
