import { type Failure, quote } from "@ucp/protocol/json/issue";
import { jsonEqual } from "@ucp/protocol/json/value";
import { type Check, type Verdict, verdict, verdicts } from "../check.js";
import type { Answer } from "./agent.js";

type Schemas = typeof import("@ucp/validators/acp/2026-04-17");

export interface AcpCheck extends Pick<Check, "id" | "level" | "rule" | "needs" | "follows"> {
  judge(answers: readonly Answer[], schemas: Schemas): Verdict[];
}

export const at = (answers: readonly Answer[], ...steps: string[]): Answer[] =>
  answers.filter(({ step }) => steps.includes(step));

export function heldTo(
  schema: { validate(value: unknown): { ok: true } | Failure },
  answer: Answer,
): Verdict[] {
  const checked = schema.validate(answer.body.value);
  return verdicts(answer, checked.ok ? [] : checked.issues);
}

export function statusVerdict(answer: Answer, isRight: boolean, due: string): Verdict {
  const code = answer.body.at("code").text;
  const given =
    answer.status === 0 ? `Nothing came (${answer.exchange.error?.message})` : `It answers ${answer.status}`;
  return verdict(
    answer,
    !isRight && `${given}${code ? ` with ${quote(code)}` : ""}, where ${due} is due.`,
    "status",
  );
}

/** The request of a step must get one of these statuses, and this code if ACP fixes one. */
export function refuses(step: string, statuses: readonly number[], code?: string): AcpCheck["judge"] {
  return (answers) =>
    at(answers, step).map((answer) => {
      const isRight = statuses.includes(answer.status) && (!code || answer.body.at("code").text === code);
      return statusVerdict(answer, isRight, statuses.join(" or ") + (code ? ` with ${quote(code)}` : ""));
    });
}

/** The request of a step must succeed, and `flaw` may name a member that is then wrong. */
export function serves(
  step: string,
  status: number,
  flaw: (answer: Answer, created: Answer | undefined) => [member: string, problem: string] | false,
): AcpCheck["judge"] {
  return (answers) =>
    at(answers, step).map((answer) => {
      const found = answer.status === status && flaw(answer, at(answers, "create")[0]);
      return found
        ? verdict(answer, found[1], answer.body.at(found[0]))
        : statusVerdict(answer, answer.status === status, `${status}`);
    });
}

export const linesOf = (answer: Answer | undefined): unknown[] =>
  answer?.body
    .at("line_items")
    .items()
    .map((line) => [line.at("item", "id").value, line.at("quantity").value]) ?? [];
export const lostLines = (answer: Answer, created: Answer | undefined): [string, string] | false =>
  !jsonEqual(linesOf(answer), linesOf(created)) && [
    "line_items",
    "The lines are not those that the create gave.",
  ];
export const notStatus = ({ body }: Answer, due: string): [string, string] | false =>
  body.at("status").text !== due && ["status", `It is ${quote(body.at("status").value)}, not ${quote(due)}.`];
