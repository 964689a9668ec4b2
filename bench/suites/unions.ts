import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { ratio, type Suite, scratchFolder, timeProcesses, UCPC } from "../measure.js";

const BRANCHES = 250;
const TIMES = 4;

/** A tagged union, in which the first branch has these limits. */
function writeUnion(length: number, limits: object): string {
  const oneOf = Array.from({ length }, (_, index) => ({
    type: "object",
    required: ["kind"],
    properties: { kind: { const: `kind${index}` }, note: { type: "string", ...(index === 0 && limits) } },
  }));
  const file = join(scratchFolder(), "union.json");
  writeFileSync(file, JSON.stringify({ oneOf }, null, 2));
  return file;
}

export const run: Suite = async () => {
  const commands = [BRANCHES, BRANCHES * TIMES].flatMap((length) => {
    const [before, after] = [writeUnion(length, {}), writeUnion(length, { maxLength: 5 })];
    return [
      [UCPC, "lint", before],
      [UCPC, "diff", before, after, "--fail-on", "never"],
    ];
  });
  const [idle = 0, ...times] = timeProcesses([["-e", "0"], ...commands], 5);
  return ["Lint", "Diff"].map((command, index) => ({
    name: `${command} of a union of ${TIMES} times ${BRANCHES} branches`,
    ...ratio((times[index + 2] ?? 0) - idle, (times[index] ?? 0) - idle),
    unit: "× the time, after Node starts",
    atMost: TIMES,
  }));
};
