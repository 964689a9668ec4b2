import { defineConfig } from "vitest/config";

// The condition makes workspace imports resolve to TypeScript source, so a test never sees a stale build.
export const workspaceSource = { resolve: { conditions: ["ucp-source", "node"] } };

/** These need only the checkout too, but run with `npm run conformance`, to keep `npm test` quick. */
export const SLOW_TESTS = [
  "compat/compat.test.ts",
  "packages/cli/src/commands/init.test.ts",
  "packages/cli/src/generate/extension-only.test.ts",
  "packages/convert/test/properties.test.ts",
  "packages/core/src/validate/agreement.test.ts",
  "packages/diff/src/random-edits.test.ts",
  "packages/testing/src/check/{faults,live,acp/acp}.test.ts",
  "schemas/proposals/proposals.test.ts",
  "scripts/{check-changeset,doc-samples,entry-points}.test.ts",
];

export default defineConfig({
  ssr: workspaceSource,
  test: {
    include: ["{packages,examples,schemas,scripts,docs,compat}/**/*.test.ts"],
    exclude: ["**/node_modules/**", "scripts/install/**", ...SLOW_TESTS],
    // The default leaves one core idle, which on two is half.
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
