import { childOf, declaredName, type JsonObject, rootOf, shippedReleases } from "@ucp/core";
import { entitiesOf } from "@ucp/protocol/declarations/registry";
import { Node } from "@ucp/protocol/json/node";
import type { Analysis } from "../lint/analysis.js";
import { isProfile, profileProblems } from "../lint/profiles.js";
import { type Example, type Problem, quote, type Rule } from "../lint/rule.js";

function profile(version: string, capabilities: JsonObject): Example {
  return { "profile.json": { ucp: { version, services: {}, payment_handlers: {}, capabilities } } };
}

const ORDER = { "com.example.order": [{ version: "2026-05-01", schema: "https://example.com/order.json" }] };
const GIFT = {
  "com.example.gift": [
    { version: "2026-05-01", schema: "https://example.com/gift.json", extends: "com.example.order" },
  ],
};

export const invalidProfile: Rule = {
  code: "invalid-profile",
  severity: "error",
  summary: "A profile is invalid, or declares something that can never be active.",
  explanation:
    "These are the errors that `ucpc validate` finds in a profile. An entry's name must also match that of the linted schema at its `schema` URL.",
  wrong: profile("2026-04-08", GIFT),
  right: profile("2026-04-08", { ...ORDER, ...GIFT }),
  async *check(analysis) {
    const elsewhere = ["authority-binding", "invalid-version", "unchecked-profile"];
    yield* (await profileProblems(analysis)).filter(
      ({ code, severity }) => severity === "error" && !elsewhere.includes(code),
    );
    yield* misnamedEntries(analysis);
  },
};

export const doubtfulProfile: Rule = {
  code: "doubtful-profile",
  severity: "warning",
  summary: "A profile is valid by its schema, but goes against the prose or declares something to no effect.",
  explanation:
    "These are the [warnings on profiles](../test/validate.md#profiles) that `ucpc validate` gives too.",
  wrong: profile("2026-01-23", { "dev.ucp.shopping.cart": [{ version: "2026-01-23" }] }),
  right: profile("2026-04-08", { "dev.ucp.shopping.cart": [{ version: "2026-04-08" }] }),
  async *check(analysis) {
    yield* (await profileProblems(analysis)).filter(
      ({ code, severity }) => severity === "warning" && code !== "authority-binding",
    );
  },
};

export const uncheckedProfile: Rule = {
  code: "unchecked-profile",
  severity: "warning",
  summary: "A profile names a release after the newest that is shipped.",
  explanation: "There is no schema to check its shape against. The other checks on profiles still run.",
  wrong: profile("2099-01-01", ORDER),
  right: profile("2026-04-08", ORDER),
  async *check(analysis) {
    for (const { at } of (await profileProblems(analysis)).filter(
      ({ code }) => code === "unchecked-profile",
    )) {
      const message = "This profile names no shipped release, so its shape was not checked.";
      yield { at, message, remedy: `The releases are ${shippedReleases().join(", ")}.` };
    }
  },
};

function* misnamedEntries({ documents }: Analysis): Iterable<Problem> {
  for (const profile of documents.filter(isProfile)) {
    for (const { name, entry } of entitiesOf(new Node(profile.value))) {
      const target = documents.find(({ id }) => id !== undefined && id === entry.at("schema").value);
      const declared = target && declaredName(target);
      if (declared === undefined || declared === name) continue;
      const message = `This is the schema of ${quote(declared)}, not of ${quote(name)}.`;
      yield {
        at: childOf(rootOf(profile), ...entry.path, "schema"),
        message,
        remedy: "Correct the name or the URL.",
      };
    }
  }
}
