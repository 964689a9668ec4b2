import { keysOf } from "@ucp/wire/signatures/keys";
import { isSigned, verifyMessage } from "@ucp/wire/signatures/verify";
import { type Check, verdict } from "../check.js";
import { answerOf, type Call, isAnswered, isProper } from "../traffic/call.js";

const since = "2026-04-08";
const place = { header: "Signature" };
const KEYS_ARE_BROKEN = ["profile.keys"];

const isJudged = (call: Call): boolean => isAnswered(call) || call.outcome === "denied";
const blamesSignature = ({ code = "" }: Call): boolean =>
  /^(signature_invalid|key_not_found|digest_mismatch|algorithm_unsupported)$/.test(code);

export const signatureChecks: Check[] = [
  {
    id: "signature.responses",
    level: "must",
    rule: "A signed response verifies with a key in the business's profile.",
    page: "signatures#rest-response-verification",
    since,
    needs: "signed response of a business whose profile is known",
    topics: ["checkout"],
    follows: KEYS_ARE_BROKEN,
    async *judge({ calls }) {
      for (const call of calls) {
        const { request, response } = call.exchange;
        if (!response || !call.business || !isSigned(response.headers)) continue;
        const result = await verifyMessage({ ...response, request }, keysOf(call.business.document.value));
        // The digest is of the bytes that travelled, which are gone once they are unpacked.
        if (!result.ok && result.code === "digest_mismatch" && response.headers.has("content-encoding"))
          continue;
        yield verdict(call, !result.ok && result.message, place);
      }
    },
  },
  {
    id: "signature.completion",
    level: "should",
    rule: "The response that completes a checkout is signed.",
    page: "signatures#when-signatures-apply",
    since,
    needs: "completed checkout",
    topics: ["checkout", "purchase"],
    *judge({ calls }) {
      for (const call of calls.filter(
        ({ operation, payload }) => operation === "complete_checkout" && payload.at("order").exists,
      )) {
        yield verdict(
          call,
          !isSigned(call.exchange.response?.headers ?? new Headers()) && "It is not signed.",
          place,
        );
      }
    },
  },
  {
    id: "signature.webhooks",
    level: "must",
    rule: "A webhook is signed with a key in the business's profile.",
    page: "order#webhook-signature-verification",
    since,
    needs: "webhook of a business whose profile is known",
    topics: ["checkout", "purchase", "platform", "webhook"],
    follows: [...KEYS_ARE_BROKEN, "signature.responses"],
    async *judge({ webhooks }) {
      for (const webhook of webhooks) {
        const { request } = webhook.exchange;
        if (!webhook.business && isSigned(request.headers)) continue;
        const result = await verifyMessage(request, keysOf(webhook.business?.document.value));
        yield verdict(webhook, !result.ok && result.message, place);
      }
    },
  },
  {
    id: "signature.accepted",
    level: "should",
    rule: "A request that is signed with a key in the platform's profile is not refused for its signature.",
    page: "signatures#rest-request-verification",
    since,
    needs: "request with a signature that is known to be good",
    topics: ["checkout", "platform"],
    async *judge({ calls }) {
      for (const call of calls.filter((one) => isJudged(one) && isSigned(one.exchange.request.headers))) {
        if (!isProper(call) && call.exchange.probe !== "own-signature") continue;
        if (!(await verifyMessage(call.exchange.request, keysOf(call.platform?.value))).ok) continue;
        const problem = `It answers ${answerOf(call)}. A proxy that changes the host, the path or the body does this too.`;
        yield verdict(call, blamesSignature(call) && problem, "status");
      }
    },
  },
  {
    id: "signature.verified",
    level: "must",
    rule: "A request whose signature does not hold is refused.",
    page: "signatures#rest-request-verification",
    since,
    needs: "bad signature that was the request's only credential",
    topics: ["checkout", "platform"],
    *judge({ calls }) {
      for (const call of calls.filter((one) => one.exchange.probe === "bad-signature" && isJudged(one))) {
        // A business may authenticate in other ways, and then need not read signatures at all.
        const demandsOne = calls.some(
          ({ code, operation }) => code === "signature_missing" && operation === call.operation,
        );
        yield verdict(
          call,
          call.outcome === "result" && "It is accepted.",
          "status",
          demandsOne ? "must" : "should",
        );
      }
    },
  },
];
