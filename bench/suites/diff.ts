import { join } from "node:path";
import { referenceSource } from "../../conformance/support/corpus.js";
import { type Figure, ratio, type Suite, scratchFolder, timeProcesses, UCPC } from "../measure.js";
import { writeScaledSchemas } from "../scaled-schemas.js";

// Of all successive references, these two are the largest and differ the most.
const DATES = ["2026-04-08", "2026-08-22"];
const TIMES = 10;

export const run: Suite = async () => {
  const sources = DATES.map(referenceSource);
  const folder = scratchFolder();
  for (const date of DATES) writeScaledSchemas(referenceSource(date), TIMES, join(folder, date));
  const [idle = 0, text = 0, json = 0, many = 0] = timeProcesses(
    [
      ["-e", "0"],
      [UCPC, "diff", ...sources],
      [UCPC, "diff", ...sources, "--format", "json"],
      [UCPC, "diff", ...DATES.map((date) => join(folder, date)), "--format", "json"],
    ],
    5,
  );
  const againstIdle = (format: string, time: number): Figure => ({
    name: `Diff of ${DATES.join(" and ")}, as ${format}`,
    ...ratio(time, idle),
    unit: "× node -e 0",
    atMost: 25,
  });
  return [
    againstIdle("text", text),
    againstIdle("JSON", json),
    {
      name: `Diff of ${TIMES} times as much`,
      ...ratio(many - idle, json - idle),
      unit: "× the time, after Node starts",
      atMost: TIMES,
    },
  ];
};
