import { expect, test } from "vitest";
import { PLANS } from "../packages/convert/src/update/plans.js";
import { updatePlans } from "./update-plans.js";

test("the plans for update requests are the model's; if not, run `npx tsx scripts/update-plans.ts`", () => {
  expect(PLANS).toEqual(updatePlans());
});
