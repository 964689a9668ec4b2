import { quote } from "@ucp/protocol/json/issue";
import { checkResponseRules } from "@ucp/protocol/rules/check-rules";
import { type Check, verdict, verdicts } from "../check.js";
import { answerOf, isAnswered, isProper } from "../traffic/call.js";
import { isUnserved } from "./responses.js";
import { quantitiesOf, whyLinesDiffer } from "./state.js";

const topics = ["checkout", "purchase"] as const;

export const orderChecks: Check[] = [
  {
    id: "order.agrees",
    level: "must",
    rule: "An order can be read, and has the id and the lines of its checkout.",
    page: "order#operations",
    needs: "read of an order whose checkout is known",
    topics,
    *judge({ calls }) {
      const checkouts = new Map(calls.map((call) => [call.payload.at("order", "id").text, call.payload]));
      for (const call of calls.filter(
        (one) => one.operation === "get_order" && isProper(one) && isAnswered(one),
      )) {
        const checkout = call.id === undefined ? undefined : checkouts.get(call.id);
        if (!checkout || isUnserved(call) || call.code === "unauthorized") continue;
        if (call.outcome !== "result") {
          // An order may take a moment to reach the system that serves it.
          yield verdict(call, `The new order gets ${answerOf(call)}.`, "status", "should");
          continue;
        }
        const origin = call.payload.at("checkout_id");
        yield verdict(
          call,
          origin.value !== checkout.at("id").value && `${quote(origin.value)} is not its checkout.`,
          origin,
        );
        if (call.payload.at("adjustments").items().length > 0) continue;
        yield verdict(
          call,
          whyLinesDiffer(quantitiesOf(checkout), quantitiesOf(call.payload)),
          call.payload.at("line_items"),
        );
      }
    },
  },
  {
    id: "order.private",
    level: "must",
    rule: "An order is given only to a caller that has proven who it is.",
    page: "order#authorization",
    since: "2026-04-08",
    needs: "request for an order without credentials",
    topics,
    judge: ({ calls }) =>
      calls
        .filter(
          (call) =>
            call.exchange.probe === "anonymous" &&
            (isAnswered(call) || call.outcome === "denied") &&
            !isUnserved(call),
        )
        .map((call) =>
          verdict(
            call,
            call.outcome === "result" && "It is given with no credentials and no signature.",
            "status",
          ),
        ),
  },
  {
    id: "webhook.sent",
    level: "should",
    rule: "A new order is sent to the platform's webhook.",
    page: "order#events",
    needs: "order whose webhook could be received",
    topics: [...topics, "platform", "webhook"],
    // The pages demand the event but set no time, so its absence is never proven.
    judge: ({ awaited, webhooks }) =>
      awaited.map((call) => {
        const isAbout = webhooks.some(
          ({ payload }) => payload.at("id").value === call.payload.at("order", "id").value,
        );
        return verdict(call, !isAbout && "None came while the check waited.", call.payload.at("order"));
      }),
  },
  {
    id: "webhook.schema",
    level: "must",
    rule: "A webhook has its headers, and the whole order as its body.",
    page: "order#events",
    needs: "webhook",
    topics: [...topics, "platform", "webhook"],
    follows: ["response.schema", "response.rules"],
    *judge({ webhooks }) {
      for (const webhook of webhooks) {
        const { issues, payload, release } = webhook;
        // A missing signature has a check of its own.
        for (const { path, message } of issues.filter(
          (one) => !/signature|digest/.test(String(one.path[1])),
        )) {
          yield verdict(
            webhook,
            message,
            path[0] === "body" ? { path: path.slice(1) } : { header: String(path[1]) },
          );
        }
        yield* verdicts(
          webhook,
          issues.length > 0 ? [] : checkResponseRules(payload.value, { version: release }),
        );
      }
    },
  },
];
