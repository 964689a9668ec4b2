// @ucp/convert does not depend on the compiler, so what it needs from the model is written into its source.
// Run this after a change to a checkout's or a cart's annotations. A test fails until you do.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildModel, type JsonObject, loadSchemas, type Model, refTo } from "@ucp/core";
import { CONVERTIBLE_RELEASES } from "../packages/convert/src/releases/index.js";
import { type Plan, planOf } from "../packages/convert/src/update/plan.js";
import { ROOT } from "./workspace.js";

/** One view of a capability with every extension of it. */
function extendedSchema(model: Model, capability: string, suffix: string): JsonObject {
  const own = model.capabilities.find(({ name }) => name === capability)?.shapes ?? [];
  const added = model.extensions
    .flatMap(({ additions }) => additions)
    .filter(({ parent }) => parent === capability);
  const names = [
    ...own.map(({ definition }) => definition.name),
    ...added.map(({ extended }) => extended.name),
  ];
  return {
    allOf: names.filter((name) => name.endsWith(suffix)).map((name) => ({ $ref: refTo(name) })),
    $defs: Object.fromEntries(
      [...model.definitions].map(([name, { schema }]) => [name, schema as JsonObject]),
    ),
  };
}

export function updatePlans(): Record<string, Record<string, Plan>> {
  return Object.fromEntries(
    CONVERTIBLE_RELEASES.map((release) => {
      const model = buildModel(loadSchemas({ release }));
      const plan = (name: string): Plan =>
        planOf(extendedSchema(model, name, "Response"), extendedSchema(model, name, "UpdateRequest"));
      return [release, { checkout: plan("dev.ucp.shopping.checkout"), cart: plan("dev.ucp.shopping.cart") }];
    }),
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const file = join(ROOT, "packages/convert/src/update/plans.ts");
  writeFileSync(
    file,
    `// Written from the model by scripts/update-plans.ts. Do not edit.
import type { Plan } from "./plan.js";

export const PLANS: Record<string, Record<"checkout" | "cart", Plan>> = ${JSON.stringify(updatePlans())};
`,
  );
  execFileSync("npx", ["--no", "--", "biome", "format", "--write", file], { cwd: ROOT });
}
