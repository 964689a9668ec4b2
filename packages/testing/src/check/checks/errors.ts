import { quote } from "@ucp/protocol/json/issue";
import { toJsonPath } from "@ucp/protocol/json-path/format";
import { PROTOCOL_ERRORS } from "@ucp/protocol/messages/protocol-errors";
import { type Check, verdict } from "../check.js";
import { answerOf, type Call, isAnswered, isProper, messagesOf } from "../traffic/call.js";
import type { Probe } from "../traffic/exchange.js";
import type { Traffic } from "../traffic/traffic.js";
import { historyOf } from "./history.js";
import { repeatsIn } from "./idempotency.js";
import { isUnserved } from "./responses.js";
import { mentionsLines } from "./state.js";

const since = "2026-04-08";
const topics = ["checkout"] as const;

const probed = ({ calls }: Traffic, ...probes: Probe[]): Call[] =>
  calls.filter(
    (call) => probes.some((probe) => probe === call.exchange.probe) && isAnswered(call) && !isUnserved(call),
  );

/** Whether a success owns up to a mistake under this member of the request. */
function complainsOf(call: Call, member: string | number | undefined): boolean {
  if (member === undefined || member === "line_items") return mentionsLines(call);
  return messagesOf(call, "error", "warning").some(
    (one) => one.at("path").text?.includes(String(member)) ?? true,
  );
}

/** A refusal of a sound request for which the table of protocol errors has no place. */
function isOutcome(call: Call): boolean {
  const isListed =
    Object.hasOwn(PROTOCOL_ERRORS, call.code ?? "") ||
    [409, 424].includes(call.status) ||
    call.rpcCode === -32001;
  const isConflict = call.rpcCode === PROTOCOL_ERRORS.idempotency_conflict.rpcCode && call.code === undefined;
  return call.outcome === "refusal" && !isListed && !isConflict && !isUnserved(call);
}

export const errorChecks: Check[] = [
  {
    id: "errors.invalid-request",
    level: "must",
    rule: "A request that breaks its schema gets an error.",
    page: "checkout-rest#status-codes",
    needs: "invalid request",
    topics,
    *judge({ calls }) {
      for (const call of calls.filter(isAnswered)) {
        const [issue] = call.inputIssues;
        if (!issue) continue;
        const isTaken = call.outcome === "result" && !complainsOf(call, issue.path[0]);
        yield verdict(
          call,
          isTaken && `It is accepted, despite ${toJsonPath([...issue.path])}: ${issue.message}`,
          "status",
        );
      }
    },
  },
  {
    id: "errors.unknown-id",
    level: "must",
    rule: "An id that names nothing gets an error.",
    page: "checkout#error-handling",
    needs: "request for an id that is known not to exist",
    topics,
    judge: (traffic) =>
      probed(traffic, "unknown-id").map((call) =>
        verdict(call, call.outcome === "result" && "It answers with a resource.", "status"),
      ),
  },
  {
    id: "errors.unknown-item",
    level: "must",
    rule: "An item that is not for sale gets an error or a message.",
    page: "checkout#error-handling",
    needs: "request for an item that is known not to exist",
    topics,
    judge: (traffic) =>
      probed(traffic, "unknown-item").map((call) => {
        const isTaken = call.outcome === "result" && !mentionsLines(call);
        return verdict(
          call,
          isTaken && "A made-up item is accepted without a word.",
          call.payload.at("line_items"),
        );
      }),
  },
  {
    id: "errors.outcomes",
    level: "should",
    rule: "A business outcome, such as not found, is a UCP error response and no error of the transport.",
    page: "cart-rest#business-outcomes",
    since,
    needs: "request for something that does not exist",
    topics,
    *judge(traffic) {
      const repeats = new Set(repeatsIn(traffic.calls).map(({ call }) => call));
      const missed = historyOf(traffic.calls).flatMap(({ call, end }) =>
        end && call.status !== 404 ? [] : call,
      );
      missed.push(
        ...traffic.calls.filter(
          (call) => call.operation.startsWith("create_") && isProper(call) && call.outcome === "refusal",
        ),
      );
      for (const call of [
        ...probed(traffic, "unknown-id", "unknown-item"),
        ...missed.filter((one) => isOutcome(one) && !repeats.has(one)),
      ]) {
        yield verdict(call, call.outcome === "refusal" && `It answers ${answerOf(call)}.`, "status");
      }
    },
  },
  {
    id: "errors.protocol",
    level: "should",
    rule: "A protocol error's body has a code, and a 429 or 503 says when to try again.",
    page: "checkout-rest#error-responses",
    since,
    needs: "protocol error",
    topics,
    *judge({ calls }) {
      for (const call of calls.filter(({ outcome }) => ["refusal", "denied", "busy"].includes(outcome))) {
        const { response } = call.exchange;
        if (call.outcome === "busy") {
          const says = response?.headers.has("retry-after") || call.payload.at("retry_after").exists;
          yield verdict(call, !says && `The ${call.status} has no Retry-After.`, { header: "Retry-After" });
        } else if (call.transport === "rest" && response?.body.length && !isUnserved(call)) {
          yield verdict(call, call.code === undefined && "The body has no code.", call.payload.at("code"));
        }
      }
    },
  },
  {
    id: "errors.discount-code",
    level: "should",
    rule: "A discount code that is not applied is explained in a message.",
    page: "discount#rejected-codes",
    needs: "request with a code that was not applied",
    topics,
    follows: ["state.writes"],
    *judge({ calls }) {
      for (const call of calls.filter(
        ({ outcome, payload }) =>
          outcome === "result" && payload.at("ucp", "capabilities", "dev.ucp.shopping.discount").exists,
      )) {
        const applied = call.payload.at("discounts", "applied");
        const taken = applied.items().map((one) => one.at("code").text?.toLowerCase());
        const isExplained = messagesOf(call, "warning", "error", "info").some(({ value }) =>
          /discount|coupon|promo/i.test(JSON.stringify(value)),
        );
        for (const { text } of call.input.at("discounts", "codes").items()) {
          if (!taken.includes(text?.toLowerCase())) {
            yield verdict(
              call,
              !isExplained && `${quote(text)} is dropped without a message.`,
              call.payload.at("messages"),
            );
          } else if (call.exchange.probe === "unknown-code")
            yield verdict(call, "A made-up code is applied.", applied);
        }
      }
    },
  },
];
