import { quote } from "@ucp/protocol/json/issue";
import { type Check, verdict } from "../check.js";
import { answerOf, type Call, messagesOf } from "../traffic/call.js";
import { historyOf, isTerminal, type Step, statusOf } from "./history.js";
import { isUnserved } from "./responses.js";
import { mentionsLines, quantitiesOf, whyLinesDiffer } from "./state.js";

const topics = ["checkout"] as const;

const stepsOf = (calls: readonly Call[], operations: RegExp): Step[] =>
  historyOf(calls).filter(({ call }) => operations.test(call.operation) && !isUnserved(call));

export const lifecycleChecks: Check[] = [
  {
    id: "checkout.cancel",
    level: "must",
    rule: "Canceling an open checkout makes it canceled.",
    page: "checkout#cancel-checkout",
    needs: "cancellation of an open checkout",
    topics,
    *judge({ calls }) {
      for (const { call, before, end } of stepsOf(calls, /^cancel_checkout$/)) {
        if (!before || end || statusOf(before) === "complete_in_progress") continue;
        const status = call.payload.at("status");
        if (call.outcome !== "result")
          yield verdict(call, `It answers ${answerOf(call)}.`, "status", "should");
        else {
          const isDeclined = messagesOf(call, "error").length > messagesOf(before, "error").length;
          yield verdict(
            call,
            status.value !== "canceled" && `The status is ${quote(status.value)}.`,
            status,
            isDeclined ? "should" : "must",
          );
        }
      }
    },
  },
  {
    id: "checkout.final",
    level: "must",
    rule: "A completed or canceled checkout never changes.",
    page: "checkout#status-values",
    needs: "call on a checkout that had ended",
    topics,
    *judge({ calls }) {
      for (const { call, end } of stepsOf(calls, /_checkout$/)) {
        if (!end) continue;
        if (call.outcome !== "result") {
          yield { subject: call };
          continue;
        }
        const status = call.payload.at("status");
        if (status.value !== statusOf(end)) {
          yield verdict(call, `It was ${quote(statusOf(end))}, and is now ${quote(status.value)}.`, status);
          continue;
        }
        const [order, first] = [call, end].map(({ payload }) => payload.at("order", "id"));
        if (order?.exists && first?.exists)
          yield verdict(call, order.value !== first.value && "It has a second order.", order);
        yield verdict(
          call,
          whyLinesDiffer(quantitiesOf(end.payload), quantitiesOf(call.payload)),
          call.payload.at("line_items"),
        );
      }
    },
  },
  {
    id: "checkout.late-cancel",
    level: "should",
    rule: "Canceling a checkout that has ended gets an error.",
    page: "checkout#cancel-checkout",
    needs: "cancellation of a checkout that had ended",
    topics,
    follows: ["checkout.cancel", "checkout.final"],
    judge: ({ calls }) =>
      stepsOf(calls, /^cancel_checkout$/)
        .filter(({ end }) => end)
        .map(({ call }) =>
          verdict(
            call,
            call.outcome === "result" && messagesOf(call, "error").length === 0 && "It succeeds.",
            "status",
          ),
        ),
  },
  {
    id: "checkout.handoff",
    level: "should",
    rule: "An open checkout has a continue_url, and one that has ended has none.",
    page: "checkout#availability",
    needs: "checkout",
    topics,
    *judge({ calls }) {
      for (const { call } of stepsOf(calls, /_checkout$/).filter((step) => statusOf(step.call))) {
        const url = call.payload.at("continue_url");
        const problem = url.exists ? "It has one after its end." : "It has none while it is open.";
        yield verdict(call, url.exists === isTerminal(call) && problem, url);
      }
    },
  },
  {
    id: "checkout.complete",
    level: "must",
    rule: "Only completing makes a checkout completed, and it then names its order.",
    page: "checkout#complete-checkout",
    needs: "completed checkout",
    topics: ["checkout", "purchase"],
    *judge({ calls }) {
      for (const { call, end } of stepsOf(calls, /_checkout$/)) {
        if (statusOf(call) !== "completed" || end) continue;
        const order = call.payload.at("order");
        if (call.operation === "create_checkout")
          yield verdict(call, "A new checkout is completed.", call.payload.at("status"));
        else yield verdict(call, !order.exists && "The completed checkout has no order.", order);
      }
    },
  },
  {
    id: "cart.cancel",
    level: "should",
    rule: "A cart can be canceled, and is then not found.",
    page: "cart#cancel-cart",
    needs: "call on a canceled cart",
    topics: ["checkout", "cart"],
    *judge({ calls }) {
      for (const { call, before, end, isConverted } of stepsOf(calls, /_cart$/)) {
        if (end)
          yield verdict(call, call.outcome === "result" && "The canceled cart is still there.", "status");
        else if (before && !isConverted && call.operation === "cancel_cart" && call.outcome !== "result") {
          yield verdict(call, `It answers ${answerOf(call)}, and not with the cart.`, "status", "must");
        }
      }
    },
  },
  {
    id: "cart.conversion",
    level: "must",
    rule: "A checkout that is made from a cart has the cart's lines, and is made only once.",
    page: "cart#cart-to-checkout-conversion",
    needs: "checkout that was made from a cart",
    topics: ["checkout", "cart"],
    *judge({ calls }) {
      const latest = new Map<unknown, Call>();
      const checkoutOfCart = new Map<unknown, unknown>();
      for (const { call } of historyOf(calls).filter((step) => step.call.outcome === "result")) {
        const id = call.payload.at("id");
        const cartId = call.operation === "create_checkout" ? call.input.at("cart_id").text : undefined;
        const cart = latest.get(`dev.ucp.shopping.cart ${cartId}`);
        const earlier = latest.get(`${call.capability} ${checkoutOfCart.get(cartId)}`);
        latest.set(`${call.capability} ${id.value}`, call);
        if (!cart) continue;
        checkoutOfCart.set(cartId, id.value);
        if (earlier && !isTerminal(earlier)) {
          // "Incomplete" may mean that status alone, or any that is not final.
          const level = statusOf(earlier) === "incomplete" ? "must" : "should";
          yield verdict(
            call,
            id.value !== earlier.payload.at("id").value && "The cart got a second open checkout.",
            id,
            level,
          );
        } else if (!mentionsLines(call)) {
          yield verdict(
            call,
            whyLinesDiffer(quantitiesOf(cart.payload), quantitiesOf(call.payload)),
            call.payload.at("line_items"),
          );
        }
      }
    },
  },
];
