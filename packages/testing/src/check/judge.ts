import { DiagnosticError, didYouMean, errorDiagnostic } from "@ucp/core";
import { NEWEST_RELEASE } from "@ucp/protocol/versions/releases";
import { ACP_CHECKS } from "./acp/checks.js";
import type { Check, Verdict } from "./check.js";
import { CHECKS } from "./checks/index.js";
import { scrubberFor } from "./curl.js";
import { findingsOf, isProfile, statusOf } from "./findings.js";
import { pageUrl } from "./pages.js";
import type { CheckReport, CheckResult, CheckStatus, Waiver } from "./report.js";
import type { Exchange, Subject } from "./traffic/exchange.js";
import type { Traffic } from "./traffic/traffic.js";

const MOST_FINDINGS = 20;

export function assertWaivers(waivers: readonly Waiver[] = []): void {
  const ids = [...CHECKS, ...ACP_CHECKS].map(({ id }) => id);
  for (const { check, reason } of waivers) {
    const problem = ids.includes(check)
      ? !reason?.trim() && [`The waiver of "${check}" has no reason.`, "Say why the rule does not apply."]
      : [
          `A waiver names "${check}", which is no check.`,
          `${didYouMean(check, ids)}docs/test/check.md lists them.`,
        ];
    if (problem)
      throw new DiagnosticError(errorDiagnostic("invalid-waiver", problem[0] ?? "", problem[1] ?? ""));
  }
}

/** Keeps one cause to one failure: a part of an exchange is blamed by the first check that finds it wrong. */
class Blame {
  readonly #parts = new Map<Exchange, { part: string; by: string }[]>();
  readonly #broken = new Set<string>();

  /** The earlier check that accounts for this breach. */
  causeOf(check: Check, breach: Verdict): string | undefined {
    const part = partOf(check, breach);
    const overlaps = (other: string): boolean => part.startsWith(other) || other.startsWith(part);
    return (
      (breach.follows ?? check.follows)?.find((id) => this.#broken.has(id)) ??
      this.#parts.get(breach.subject.exchange)?.find((one) => overlaps(one.part))?.by
    );
  }

  add(check: Check, breaches: readonly Verdict[]): void {
    for (const breach of breaches.filter((one) => statusOf(check, one) === "fail")) {
      const { exchange } = breach.subject;
      this.#parts.set(exchange, [
        ...(this.#parts.get(exchange) ?? []),
        { part: partOf(check, breach), by: check.id },
      ]);
      this.#broken.add(check.id);
    }
  }
}

function partOf({ party }: Check, { subject, place = "status" }: Verdict): string {
  const steps =
    typeof place === "string" || "frame" in place
      ? [typeof place === "string" ? place : "frame"]
      : "header" in place
        ? ["header", place.header]
        : [
            "body",
            ...(isProfile(subject) ? place.path : place.path.slice(0, place.path[0] === "ucp" ? 2 : 1)),
          ];
  return `${party}/${steps.join("/")}/`;
}

export async function judge(
  traffic: Traffic,
  isRecording: boolean,
  waivers: readonly Waiver[] = [],
  { checks: suite, subjects }: { checks: readonly Check[]; subjects: readonly Subject[] } = {
    checks: CHECKS,
    subjects: [...traffic.profiles, ...traffic.calls, ...traffic.webhooks],
  },
): Promise<CheckReport> {
  const scrub = scrubberFor(subjects.map(({ exchange }) => exchange.request));
  const blame = new Blame();
  const checks: CheckResult[] = [];
  for (const check of suite.filter(({ party }) => isRecording || party !== "platform")) {
    const all: Verdict[] = [];
    for await (const one of check.judge(traffic))
      if (one.subject.release >= (check.since ?? "")) all.push(one);
    const breaches = all.filter(({ problem }) => problem);
    const own = breaches.filter((breach) => !blame.causeOf(check, breach));
    const cause = breaches[0] && blame.causeOf(check, breaches[0]);
    blame.add(check, own);
    const waiverOf = ({ subject }: Verdict): Waiver | undefined =>
      waivers.find(
        ({ check: id, operation = subject.operation }) => id === check.id && operation === subject.operation,
      );
    const waived = own.map(waiverOf).find(Boolean)?.reason;
    const findings = findingsOf(
      check,
      own.filter((one) => !waiverOf(one)),
      scrub,
    );
    const [first] = findings;
    const more = findings.length > 1 ? ` (and ${findings.length - 1} more)` : "";
    const [status, message]: [CheckStatus, string] = first
      ? [first.status, `${check.rule} ${first.operation}, at ${first.place}: ${first.message}${more}`]
      : waived
        ? ["skipped", `Waived: ${waived}`]
        : cause
          ? ["skipped", `Cannot be judged until ${cause} is mended.`]
          : all.length > 0
            ? ["pass", `Held in ${coverageOf(all)}.`]
            : ["skipped", scrub(whySkipped(check, traffic))];
    const release = (own[0] ?? all[0])?.subject.release ?? NEWEST_RELEASE;
    const { id, rule, party = "business" } = check;
    const page = pageUrl(check.page, release);
    if (findings.length > MOST_FINDINGS)
      traffic.notes.add(
        `${id} has ${findings.length} findings, of which the first ${MOST_FINDINGS} are shown.`,
      );
    checks.push({
      id,
      status,
      message,
      party,
      rule,
      page,
      findings: findings.slice(0, MOST_FINDINGS),
      ...(waived && { waived }),
    });
  }
  const summary = { pass: 0, fail: 0, warn: 0, skipped: 0 };
  for (const { status } of checks) summary[status]++;
  const unchecked = [...traffic.vendors.unchecked].map(
    (name) => `The fields of ${name} went unchecked, for want of its schema.`,
  );
  const { unfinished } = traffic;
  return {
    ok: summary.fail === 0 && unfinished === undefined,
    ...(unfinished !== undefined && { unfinished: scrub(unfinished) }),
    checks,
    summary,
    notes: [...traffic.notes, ...unchecked].map(scrub),
  };
}

function whySkipped({ topics = [], needs, since }: Check, { gaps, profiles }: Traffic): string {
  if (since && profiles.length > 0 && profiles.every(({ release }) => release < since)) {
    return `The rule starts with release ${since}.`;
  }
  const reasons = topics.length > 0 ? (["flows", ...topics] as const).map((topic) => gaps.get(topic)) : [];
  return reasons.find(Boolean) ?? `There was no ${needs}.`;
}

function coverageOf(all: readonly Verdict[]): string {
  const count = new Set(all.map(({ subject }) => subject.exchange)).size;
  const where = new Set(all.map(({ subject }) => [subject.release, subject.transport].join(" ").trim()));
  return `${count} exchange${count === 1 ? "" : "s"} (${[...where].join(", ")})`;
}
