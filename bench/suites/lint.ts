import { referenceSource } from "../../conformance/support/corpus.js";
import { ratio, type Suite, scratchFolder, timeProcesses, UCPC } from "../measure.js";
import { writeScaledSchemas } from "../scaled-schemas.js";

const DATE = "2026-08-22";
const TIMES = 10;

export const run: Suite = async () => {
  const source = referenceSource(DATE);
  const scaled = scratchFolder();
  writeScaledSchemas(source, TIMES, scaled);
  const [idle = 0, once = 0, many = 0] = timeProcesses([
    ["-e", "0"],
    [UCPC, "lint", source],
    [UCPC, "lint", scaled],
  ]);
  return [
    {
      name: `Lint of ${DATE}`,
      ...ratio(once, idle),
      unit: "× node -e 0",
      atMost: 8,
    },
    {
      name: `Lint of ${TIMES} times as much`,
      ...ratio(many - idle, once - idle),
      unit: "× the time, after Node starts",
      atMost: TIMES,
    },
  ];
};
