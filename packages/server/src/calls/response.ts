import { convert } from "@ucp/convert";
import type { Issue } from "@ucp/protocol/json/issue";
import { isRecord } from "@ucp/protocol/json/value";
import { checkResponseRules } from "@ucp/protocol/rules/check-rules";
import { isBusinessError } from "@ucp/standalone/services/messages";
import type { Exchange } from "../context.js";
import type { Offer } from "../offer/offer.js";
import type { Operation } from "../offer/operations.js";
import { describeIssues } from "../protocol-error.js";
import type { Agreement } from "./agreement.js";

type Notes = Pick<Exchange, "issues" | "losses">;

const UNSHARED_AP2: Issue = {
  path: ["ap2"],
  code: "signed-checkout",
  message: "AP2 is negotiated only in the handlers' release.",
};

/** Fills in `ucp`, checks the result if that is wanted, and puts it in the platform's release. It may throw. */
export function finishResponse(
  offer: Offer,
  agreement: Agreement,
  operation: Operation,
  result: unknown,
  notes: Notes,
): unknown {
  const { name, capabilities } = operation;
  const fail = (summary: string, issues: readonly Issue[]): never => {
    notes.issues = issues;
    throw new Error(describeIssues(summary, issues));
  };
  if (!isRecord(result)) throw new TypeError(`The handler of ${name} must return an object.`);
  const envelope = agreement.envelopeOf(capabilities);
  // `ucp` is named first so that it is printed first.
  const response: Record<string, unknown> = { ucp: envelope, ...result };
  if (response.ucp !== envelope) response.ucp = mergedEnvelope(envelope, result);

  if (checksResponses(offer)) {
    const issues = issuesIn(JSON.parse(JSON.stringify(response)), offer, agreement, operation);
    if (issues.length > 0) fail(`The response to ${name} is not valid.`, issues);
  }
  const { version } = agreement.release;
  if (version === offer.own.version) return response;
  if (response.ap2 !== undefined) {
    delete response.ap2;
    notes.losses = [...(notes.losses ?? []), UNSHARED_AP2];
  }
  const converted = convert(response, { to: version, operation: name });
  if (!converted.ok) return fail(`The response to ${name} cannot be put in ${version}.`, converted.issues);
  if (converted.losses.length > 0) notes.losses = [...(notes.losses ?? []), ...converted.losses];
  return converted.value;
}

/** The JSON of a result that needs only its `ucp` put in front, which saves copying it and printing that again. */
export function printedAsIs(
  offer: Offer,
  agreement: Agreement,
  { capabilities }: Operation,
  result: unknown,
): string | undefined {
  if (agreement.release !== offer.own || checksResponses(offer)) return undefined;
  if (!isRecord(result) || "ucp" in result || "toJSON" in result) return undefined;
  const members = JSON.stringify(result).slice(1);
  return `${agreement.openingOf(capabilities)}${members === "}" ? "" : ","}${members}`;
}

const checksResponses = ({ options, site }: Offer): boolean => options.checkResponses ?? site.isDevelopment;

/** A handler may add to `ucp`, or narrow the payment handlers. What was negotiated is not its to say. */
function mergedEnvelope(envelope: Record<string, unknown>, result: Record<string, unknown>): object {
  const { version, capabilities } = envelope;
  const base = isBusinessError(result) ? { version } : envelope;
  return { ...base, ...(result.ucp as object | undefined), version, capabilities };
}

function issuesIn(response: unknown, { own }: Offer, { active }: Agreement, operation: Operation): Issue[] {
  const { rest, mcp } = own.bindingsWith(active, "response");
  const status = isBusinessError(response) ? 200 : operation.successStatus;
  const checked = operation.mcp
    ? mcp.result(operation.name).validate(response)
    : rest.validateResponse(operation.name, { status, body: response });
  if (checked.ok) return checkResponseRules(response);
  return checked.issues.map((issue) => ({ ...issue, path: issue.path.slice(operation.mcp ? 0 : 1) }));
}
