import { capabilitiesOf } from "@ucp/protocol/declarations/registry";
import { quote } from "@ucp/protocol/json/issue";
import type { Node } from "@ucp/protocol/json/node";
import { PROTOCOL_ERRORS } from "@ucp/protocol/messages/protocol-errors";
import { type Check, type Verdict, verdict } from "../check.js";
import { agreementOf } from "../traffic/agreement.js";
import { answerOf, type Call, isAnswered } from "../traffic/call.js";
import type { Probe } from "../traffic/exchange.js";
import { hasPayload } from "./responses.js";

const since = "2026-04-08";
const IGNORES_PROFILES = ["negotiation.unreachable-profile"];

/** Holds an answer to the table of errors. A refusal in another form is a breach of `formLevel`. */
function expectError(call: Call, code: keyof typeof PROTOCOL_ERRORS, formLevel: Check["level"]): Verdict {
  const { status, rpcCode } = PROTOCOL_ERRORS[code];
  const due =
    call.transport === "rest" ? status : rpcCode === undefined ? "a result" : `JSON-RPC error ${rpcCode}`;
  const problem = `It answers ${answerOf(call)}, where ${due} with ${code} is due.`;
  if (call.outcome === "result") return verdict(call, problem, "status");
  const isSentSo = call.transport === "rest" ? call.status === status : call.rpcCode === rpcCode;
  const hasForm = rpcCode === undefined ? call.outcome === "failure" : isSentSo;
  // A protocol error need have no body, so its status alone may say it.
  if (hasForm) return verdict(call, (call.code ?? code) !== code && problem, { path: [] }, formLevel);
  // The pages show `version_unsupported` in an error response too.
  return verdict(
    call,
    problem,
    "status",
    call.code === "version_unsupported" && call.code === code ? "should" : formLevel,
  );
}

function probeCheck(
  probe: Probe,
  code: keyof typeof PROTOCOL_ERRORS,
  rule: string,
  follows = IGNORES_PROFILES,
): Check {
  return {
    id: `negotiation.${probe}`,
    level: "must",
    rule,
    page: "overview#error-codes",
    since,
    needs: "request that named such a profile",
    topics: ["platform", "checkout"],
    follows,
    judge: ({ calls }) =>
      calls
        .filter((call) => call.exchange.probe === probe && isAnswered(call))
        .map((call) => expectError(call, code, "must")),
  };
}

function parentsOf(name: string, { business, bindings, payload }: Call): unknown[] {
  const entries = [business?.document, payload].flatMap((document) =>
    document ? capabilitiesOf(document) : [],
  );
  const stated = entries
    .filter((one) => one.name === name)
    .flatMap(({ entry }) => entry.at("extends").value ?? []);
  // The cart's schema adds a field to checkout, yet the pages keep it out of a checkout's response.
  const shipped = hasOperations(name, bindings) ? [] : (bindings.capability(name)?.extends ?? []);
  return [...stated, ...shipped];
}

function hasOperations(name: string, { generated: { mcp } }: Call["bindings"]): boolean {
  return mcp.methods.some((method) => mcp.describe(method).capabilities[0] === name);
}

function isUnshared({ business, platform }: Call, name: string): boolean {
  if (!platform || !business?.capabilities.includes(name)) return false;
  return !capabilitiesOf(platform).some((one) => one.name === name);
}

function whyOutOfPlace(call: Call, name: string, entry: Node, listed: readonly string[]): string | undefined {
  const { business, capability, release } = call;
  if (business?.version === release) {
    if (!business.capabilities.includes(name)) return `${name} is not in the business's profile.`;
    const agreed = agreementOf(call);
    const chosen = agreed?.ok ? agreed.capabilities[name]?.[0].version : undefined;
    const version = entry.at("version").text;
    if (chosen && version && version !== chosen)
      return `${name} is at ${quote(version)}, but ${chosen} was agreed.`;
  }
  const parents = parentsOf(name, call);
  if (name === capability || (parents.length === 0 && !call.bindings.capability(name) && !business))
    return undefined;
  const isRelevant = parents.some(
    (parent) =>
      parent === capability ||
      (listed.includes(String(parent)) && parentsOf(String(parent), call).includes(capability)),
  );
  return isRelevant ? undefined : `${name} has no part in ${capability}.`;
}

export const negotiationChecks: Check[] = [
  {
    id: "negotiation.agent",
    level: "must",
    rule: "A request that names no platform profile gets invalid_profile_url.",
    page: "overview#error-codes",
    since,
    needs: "request without a sound UCP-Agent",
    topics: ["checkout"],
    judge: ({ calls }) =>
      calls
        .filter((call) => call.agent?.ok === false && isAnswered(call))
        .map((call) => expectError(call, "invalid_profile_url", "should")),
  },
  probeCheck(
    "unreachable-profile",
    "profile_unreachable",
    "A platform whose profile cannot be fetched gets profile_unreachable.",
    [],
  ),
  probeCheck(
    "malformed-profile",
    "profile_malformed",
    "A platform whose profile is not JSON gets profile_malformed.",
  ),
  probeCheck(
    "unsupported-version",
    "version_unsupported",
    "A platform of a version that is not offered gets version_unsupported.",
  ),
  probeCheck(
    "nothing-shared",
    "capabilities_incompatible",
    "A platform without the operation's capability gets capabilities_incompatible.",
  ),
  {
    id: "negotiation.version",
    level: "must",
    rule: "A response states the version that was negotiated.",
    page: "overview#request-time-validation",
    needs: "response of a business whose profile is known",
    topics: ["checkout"],
    *judge({ calls, profiles }) {
      for (const call of calls.filter((one) => hasPayload(one) && !one.exchange.probe && one.agent?.ok)) {
        const stated = call.payload.at("ucp", "version");
        if (!call.business || !stated.exists) continue;
        const offered = profiles.flatMap(({ version, document }) => [
          version,
          ...document
            .at("ucp", "supported_versions")
            .members()
            .map(({ key }) => key),
        ]);
        const asked = call.platform?.at("ucp", "version").text;
        const due = asked && offered.includes(asked) ? [asked] : offered;
        const problem = !due.includes(stated.text) && `It states ${quote(stated.value)}, not ${due[0]}.`;
        // A business that reads no profile cannot tell which of its releases is wanted.
        yield {
          ...verdict(call, problem, stated),
          follows: offered.includes(stated.text) ? IGNORES_PROFILES : [],
        };
      }
    },
  },
  {
    id: "negotiation.capabilities",
    level: "must",
    rule: "A response lists its capability, and only those that both parties have and that bear on it.",
    page: "overview#response-capability-selection",
    since,
    needs: "successful response",
    topics: ["checkout"],
    follows: ["negotiation.version"],
    *judge({ calls }) {
      for (const call of calls.filter(({ outcome, exchange }) => outcome === "result" && !exchange.probe)) {
        const entries = capabilitiesOf(call.payload);
        const listed = entries.map(({ name }) => name);
        const problem = !listed.includes(call.capability) && `${call.capability} is not listed.`;
        yield verdict(call, problem, call.payload.at("ucp", "capabilities"));
        for (const { name, entry } of entries) {
          if (isUnshared(call, name)) {
            const breach = verdict(call, `${name} is not in the platform's profile.`, entry);
            yield { ...breach, follows: [...IGNORES_PROFILES, "negotiation.nothing-shared"] };
          } else yield verdict(call, whyOutOfPlace(call, name, entry, listed), entry);
        }
      }
    },
  },
];
