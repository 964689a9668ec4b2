import { steps as august2026 } from "./2026-08-25/index.js";
import type { Step } from "./release-step.js";

/** Oldest first, each with the steps that lead to it from the one before. */
export const STEPS = {
  "2026-04-08": [],
  "2026-08-25": august2026,
} satisfies Record<string, readonly Step[]>;

export type ConvertibleRelease = keyof typeof STEPS;

export const CONVERTIBLE_RELEASES = Object.keys(STEPS) as readonly ConvertibleRelease[];
