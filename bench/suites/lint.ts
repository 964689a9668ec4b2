import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { referenceSource } from "../../conformance/support/corpus.js";
import { type Suite, timeProcesses, UCPC } from "../measure.js";
import { writeScaledSchemas } from "../scaled-schemas.js";

const DATE = "2026-08-22";
const TIMES = 10;

export const run: Suite = async () => {
  const source = referenceSource(DATE);
  const scaled = mkdtempSync(join(tmpdir(), "ucp-bench-lint-"));
  try {
    writeScaledSchemas(source, TIMES, scaled);
    const [idle = 0, once = 0, many = 0] = timeProcesses([
      ["-e", "0"],
      [UCPC, "lint", source],
      [UCPC, "lint", scaled],
    ]);
    const ms = (time: number): string => `${Math.round(time)} ms`;
    return [
      {
        name: `Lint of ${DATE}`,
        value: once / idle,
        unit: "× node -e 0",
        atMost: 8,
        detail: `${ms(once)} against ${ms(idle)}`,
      },
      {
        name: `Lint of ${TIMES} times as much`,
        value: (many - idle) / (once - idle),
        unit: "× the time, after Node starts",
        atMost: TIMES,
        detail: ms(many),
      },
    ];
  } finally {
    rmSync(scaled, { recursive: true });
  }
};
