import { toJsonPath } from "@ucp/protocol/json-path/format";
import type { Check, Verdict } from "./check.js";
import { curlOf } from "./curl.js";
import type { CheckFinding } from "./report.js";
import type { Subject } from "./traffic/exchange.js";

/** A profile is written by hand, so each of its faults has a cause of its own. In a response, one bug makes many. */
export const isProfile = ({ operation }: Subject): boolean => operation === "profile";

export const statusOf = (check: Check, { level = check.level }: Verdict): "fail" | "warn" =>
  level === "must" ? "fail" : "warn";

/** Outside a profile, breaches that differ only in their indexes, figures and quoted values are one finding. */
function kindOf(breach: Verdict): string {
  const { level, place, problem = "", subject } = breach;
  if (isProfile(subject)) return `${level} ${placeOf(breach)} ${problem}`;
  const names =
    typeof place === "object" && "path" in place
      ? place.path.filter((step) => typeof step === "string").join()
      : placeOf(breach);
  return `${level} ${names} ${problem.replace(/"[^"]*"|\d+/g, "")}`;
}

/** Failures come first. */
export function findingsOf(
  check: Check,
  breaches: readonly Verdict[],
  scrub: (text: string) => string,
): CheckFinding[] {
  const kinds = new Map<string, Verdict[]>();
  for (const breach of breaches) {
    const kind = kindOf(breach);
    kinds.get(kind)?.push(breach) ?? kinds.set(kind, [breach]);
  }
  const findings = [...kinds.values()].map((alike): CheckFinding => {
    const breach = alike[0] as Verdict;
    const { operation, transport, release, exchange } = breach.subject;
    return {
      status: statusOf(check, breach),
      message: scrub(breach.problem ?? ""),
      place: placeOf(breach),
      operation,
      ...(transport && { transport }),
      release,
      request: curlOf(exchange.request),
      ...(exchange.entry && { entry: exchange.entry }),
      count: new Set(alike.map(({ subject }) => subject.exchange)).size,
    };
  });
  return findings.sort((left, right) => left.status.localeCompare(right.status));
}

function placeOf({ subject, place = "status" }: Verdict): string {
  if (typeof place === "string") return place;
  if ("header" in place) return place.header;
  return toJsonPath("frame" in place ? [...place.frame] : [...(subject.root ?? []), ...place.path]);
}
