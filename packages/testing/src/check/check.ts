import type { Path } from "@ucp/protocol/json/issue";
import type { Node } from "@ucp/protocol/json/node";
import type { Release } from "@ucp/protocol/versions/releases";
import type { Page } from "./pages.js";
import type { Subject } from "./traffic/exchange.js";
import type { Topic, Traffic } from "./traffic/traffic.js";

export type Level = "must" | "should";

/** The status, a header, or a place in the UCP payload. `frame` starts at the whole body, around that payload. */
export type Place = "status" | { header: string } | { frame: Path } | Pick<Node, "path">;

export interface Verdict {
  readonly subject: Subject;
  /** Absent if the rule held. */
  readonly problem?: string;
  readonly place?: Place;
  /** Set where this breach is milder than the rule's level. */
  readonly level?: Level | undefined;
  /** Replaces the check's `follows` for this breach. */
  readonly follows?: readonly string[];
}

/** One rule, judged on traffic. It is skipped if it gives no verdict. */
export interface Check {
  readonly id: string;
  readonly level: Level;
  readonly rule: string;
  readonly page: Page;
  /** The first release that states the rule. */
  readonly since?: Release;
  /** The default is the business. A platform is judged only in a recording. */
  readonly party?: "platform";
  /** What the traffic must hold, to complete "There was no …". */
  readonly needs: string;
  /** The parts of a live run that make such traffic. */
  readonly topics?: readonly Topic[];
  /** Earlier checks whose failure would fail this one too. */
  readonly follows?: readonly string[];
  judge(traffic: Traffic): Iterable<Verdict> | AsyncIterable<Verdict>;
}

/** The rule held, unless there is a `problem`. */
export function verdict(
  subject: Subject,
  problem: string | false | undefined,
  place: Place,
  level?: Level,
): Verdict {
  return problem ? { subject, problem, place, level } : { subject };
}

/** A verdict for each issue, or one that the rule held. */
export function verdicts(subject: Subject, issues: readonly { path: Path; message: string }[]): Verdict[] {
  return issues.length === 0
    ? [{ subject }]
    : issues.map(({ path, message }) => verdict(subject, message, { path }));
}
