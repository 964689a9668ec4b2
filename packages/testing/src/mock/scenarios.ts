import { setTimeout } from "node:timers/promises";
import { ProtocolError } from "@ucp/server";

/** What an agent must survive. None breaks a rule. */
export const SCENARIOS = {
  escalation: "Completing asks for the buyer's review, until the checkout is approved.",
  declined: "The first payment of each checkout is declined.",
  "price-change": "Prices rise by a tenth at the first attempt to complete each checkout.",
  "rate-limit": "Every third call gets 429, with Retry-After: 1.",
  slow: "Each call takes 3 seconds.",
} as const;

export type Scenario = keyof typeof SCENARIOS;

/** Plays the scenarios that are not the shop's own, before a handler runs. */
export function trafficScenarios(): (scenarios: ReadonlySet<string>) => Promise<void> {
  let calls = 0;
  return async (scenarios) => {
    if (scenarios.has("rate-limit") && ++calls % 3 === 0) {
      throw new ProtocolError("rate_limited", "Too many requests. Try again in a second.", { retryAfter: 1 });
    }
    if (scenarios.has("slow")) await setTimeout(3000);
  };
}
