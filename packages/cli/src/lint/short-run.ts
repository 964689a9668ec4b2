import { setFlagsFromString } from "node:v8";

/**
 * Makes V8 wait longer before it optimizes a function. In a run this short, the optimizer otherwise uses as much
 * CPU as the work, and finishes too late to help. Only Node 20's V8 has this flag, and others would complain.
 */
export function tuneForShortRun(): void {
  if (process.versions.v8.startsWith("11.3.")) setFlagsFromString("--interrupt-budget=2000000");
}
