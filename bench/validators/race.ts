export type Check = (value: unknown) => unknown;

export interface Entrant {
  readonly check: Check;
  readonly inputs: readonly unknown[];
}

const WARM_UP_MS = 400;
const TURN_MS = 2;
const TURNS = 150;

function timePasses({ check, inputs }: Entrant, passes: number): number {
  const start = performance.now();
  let answers = 0;
  for (let pass = 0; pass < passes; pass++) {
    for (const input of inputs) if (check(input) !== undefined) answers++;
  }
  // Dividing by the answers keeps the calls from being optimised away.
  return (performance.now() - start) / answers;
}

/** Microseconds for one input. The entrants take short turns and each keeps its best, since load only adds. */
export function race<Name extends string>(entrants: Record<Name, Entrant>): Record<Name, number> {
  const lanes = Object.entries<Entrant>(entrants).map(([name, entrant]) => {
    let best = Infinity;
    for (const end = performance.now() + WARM_UP_MS; performance.now() < end; ) {
      best = Math.min(best, timePasses(entrant, 1));
    }
    return { name, entrant, passes: Math.ceil(TURN_MS / (best * entrant.inputs.length)), best: Infinity };
  });
  const deadline = performance.now() + 3000;
  for (let turn = 0; turn < TURNS && (turn < 5 || performance.now() < deadline); turn++) {
    for (const lane of lanes) lane.best = Math.min(lane.best, timePasses(lane.entrant, lane.passes));
  }
  return Object.fromEntries(lanes.map(({ name, best }) => [name, best * 1000])) as Record<Name, number>;
}
