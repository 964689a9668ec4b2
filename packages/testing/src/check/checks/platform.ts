import { checkRequestRules } from "@ucp/protocol/rules/check-rules";
import { keysOf } from "@ucp/wire/signatures/keys";
import { isSigned, verifyMessage } from "@ucp/wire/signatures/verify";
import { type Check, verdict, verdicts } from "../check.js";
import type { Call } from "../traffic/call.js";
import { repeatsIn } from "./idempotency.js";

const party = "platform";
const needs = "operation";

/** Places then start at the request's payload. */
const requestOf = (call: Call): Call => ({ ...call, root: [] });

export const platformChecks: Check[] = [
  {
    id: "request.agent",
    party,
    level: "must",
    rule: "Every request names the platform's profile by an https URL.",
    page: "overview#platform-advertisement-on-request",
    needs,
    *judge({ calls }) {
      for (const call of calls) {
        const place =
          call.transport === "rest" ? { header: "UCP-Agent" } : { frame: ["params", "arguments", "meta"] };
        if (call.agent) yield verdict(call, !call.agent.ok && call.agent.message, place);
      }
    },
  },
  {
    id: "request.schema",
    party,
    level: "must",
    rule: "A request has the headers and the payload that its operation demands.",
    page: "reference",
    needs,
    *judge({ calls }) {
      for (const call of calls) {
        yield* verdicts(requestOf(call), call.inputIssues);
        for (const { path, message } of call.framingIssues) {
          yield verdict(call, message, path[0] === "headers" ? { header: String(path[1]) } : { frame: path });
        }
      }
    },
  },
  {
    id: "request.rules",
    party,
    level: "must",
    rule: "A request keeps the rules that no schema states, such as paying with an instrument that was offered.",
    page: "overview#payment-handlers",
    needs: "request with a payload",
    *judge({ calls }) {
      const latest = new Map<unknown, unknown>();
      for (const call of calls) {
        const { input, operation, release: version, capability, payload } = call;
        const previous = latest.get(`${capability} ${call.id}`);
        if (input.exists)
          yield* verdicts(requestOf(call), checkRequestRules(input.value, { operation, version, previous }));
        if (call.outcome === "result") latest.set(`${capability} ${payload.at("id").value}`, payload.value);
      }
    },
  },
  {
    id: "request.idempotency",
    party,
    level: "must",
    rule: "A changed request gets a new idempotency key.",
    page: "signatures#replay-protection",
    needs: "request with an idempotency key",
    *judge({ calls }) {
      const reused = new Set(repeatsIn(calls).flatMap(({ call, kind }) => (kind === "changed" ? call : [])));
      for (const call of calls.filter(({ key }) => key !== undefined)) {
        yield verdict(call, reused.has(call) && "An earlier request had this key and another payload.", {
          header: "Idempotency-Key",
        });
      }
    },
  },
  {
    id: "request.signature",
    party,
    level: "must",
    rule: "A signed request verifies with a key in the platform's profile.",
    page: "signatures#rest-request-signing",
    since: "2026-04-08",
    needs: "signed request of a platform whose profile was recorded",
    async *judge({ calls }) {
      for (const call of calls.filter(
        ({ platform, exchange }) => platform && isSigned(exchange.request.headers),
      )) {
        const result = await verifyMessage(call.exchange.request, keysOf(call.platform?.value));
        yield verdict(call, !result.ok && result.message, { header: "Signature" });
      }
    },
  },
];
