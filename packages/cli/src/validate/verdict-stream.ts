import { setImmediate } from "node:timers/promises";
import { documentsIn } from "@ucp/core/internal/load/line-blocks";
import type { Input, Part } from "./inputs.js";
import type { Judge } from "./judge.js";
import type { ThreadPool } from "./thread-pool.js";
import type { Verdict } from "./verdict.js";

interface Pending {
  readonly part: Part;
  readonly answer?: Promise<Verdict[] | undefined>;
  verdicts?: Verdict[] | undefined;
}

/** The verdicts on one input, in its order, whichever thread reached them. */
export async function* verdictsOn(input: Input, judge: Judge, pool: ThreadPool): AsyncGenerator<Verdict[]> {
  const { file } = input;
  const judgeHere = (part: Part): Promise<Verdict[]> =>
    judge.verdictsOn(Array.isArray(part) ? part : documentsIn(file, part));
  const settle = async ({ part, answer, verdicts }: Pending): Promise<Verdict[]> =>
    verdicts ?? (await answer) ?? judgeHere(part);
  const queue: Pending[] = [];
  let bytes = 0;
  for await (const part of input.parts(true)) {
    if ("format" in part) {
      yield* (await import("./tables/judge-table.js")).verdictsOnTable(file, part, judge);
      continue;
    }
    let answer: Pending["answer"];
    if (!Array.isArray(part) && !judge.options.isProfile) {
      bytes += part.bytes.length;
      await pool.startFor(Math.max(bytes, input.size ?? 0));
      // The threads' answers arrive only when the event loop turns.
      await setImmediate();
      // Lines that trickle through a pipe are answered at once, since the next may be long in coming.
      answer = part.bytes.length > 2 ** 14 ? pool.offer({ file, block: part }) : undefined;
    }
    const pending: Pending = answer ? { part, answer } : { part: [], verdicts: await judgeHere(part) };
    void answer?.then((verdicts) => Object.assign(pending, { verdicts }));
    queue.push(pending);
    while (queue[0]?.verdicts || queue.length > pool.capacity) yield await settle(queue.shift() as Pending);
  }
  for (const pending of queue) yield await settle(pending);
}
