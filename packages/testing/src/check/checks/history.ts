import { type Call, isAnswered, isProper } from "../traffic/call.js";
import { repeatsIn } from "./idempotency.js";

export interface Step {
  readonly call: Call;
  /** The last response that showed this resource. */
  readonly before: Call | undefined;
  /** The call that completed or canceled it. */
  readonly end: Call | undefined;
  /** A checkout has been made from this cart, which may then follow it or be cleared. */
  readonly isConverted: boolean;
}

export const statusOf = (call: Call | undefined): string | undefined => call?.payload.at("status").text;
export const isTerminal = (call: Call | undefined): boolean =>
  ["completed", "canceled"].includes(statusOf(call) ?? "");

/** The calls on each cart and checkout, in order. Replays are left out, since they show an earlier state. */
export function historyOf(calls: readonly Call[]): Step[] {
  const replays = new Set(repeatsIn(calls).map(({ call }) => call));
  const states = new Map<string, Pick<Step, "before" | "end">>();
  const converted = new Set<unknown>();
  return calls.flatMap((call) => {
    converted.add(call.input.at("cart_id").value);
    const id = call.id ?? call.payload.at("id").text;
    if (!/_(cart|checkout)$/.test(call.operation) || id === undefined || replays.has(call)) return [];
    const key = JSON.stringify([new URL(call.exchange.request.url).origin, call.capability, id]);
    const { before, end } = states.get(key) ?? {};
    if (call.responseIssues.some(({ path }) => path.join() === "body,status")) {
      // The schema's check reports this, and no step of the lifecycle can be told from it.
      states.delete(key);
      return [];
    }
    if (call.outcome === "result") {
      const ends = isTerminal(call) || call.operation === "cancel_cart";
      states.set(key, { before: call, end: end ?? (ends ? call : undefined) });
    } else if (
      !call.operation.startsWith("get_") &&
      (call.outcome === "crash" || call.outcome === "unreadable")
    ) {
      // Nobody knows what this write did.
      states.set(key, { before: undefined, end });
    }
    const isOrdinary = isProper(call) || call.exchange.probe === "unknown-code";
    return isOrdinary && isAnswered(call) ? [{ call, before, end, isConverted: converted.has(id) }] : [];
  });
}
