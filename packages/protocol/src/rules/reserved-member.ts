import { readConstraint } from "../constraints/request-constraints.js";
import { namespacesIn } from "../declarations/reserved-namespace.js";
import { type Issue, quote } from "../json/issue.js";
import { type Node, repeats } from "../json/node.js";
import { isRecord } from "../json/value.js";
import type { Rule } from "./rule.js";

/** Members that this release does not define are ignored, as are those that do not apply to requests. */
export const reservedMemberRule: Rule = {
  since: "2026-08-25",
  *check(payload, context) {
    for (const namespace of namespacesIn(payload, context)) {
      if (!isRecord(namespace.value)) {
        yield namespace.issue(
          "ucp_member_reserved",
          '"ucp" is reserved for the protocol and must be an object.',
        );
        continue;
      }
      const nested = namespace.at("ucp");
      if (nested.exists) yield nested.issue("ucp_member_nested", 'A "ucp" member must not hold another.');
      if (context.operation !== undefined) continue;
      const scope = namespace.parent ?? payload;
      yield* mapOrderIssues(namespace.at("map_order"), scope === payload ? namespace : scope);
      yield* requestConstraintIssues(namespace.at("request_constraints"), scope);
    }
  },
};

function* mapOrderIssues(orders: Node, maps: Node): Generator<Issue> {
  const code = "map_order_invalid";
  if (orders.exists && !isRecord(orders.value)) yield orders.issue(code, "map_order must be an object.");
  for (const order of orders.members()) {
    const map = maps.at(String(order.key));
    const keys = order.items();
    if (!Array.isArray(order.value) || keys.some(({ text }) => text === undefined)) {
      yield order.issue(code, "An order must be an array of keys.");
    } else if (!isRecord(map.value)) {
      yield order.issue("map_order_unusable", `This scope has no map named ${quote(order.key)}.`);
    } else {
      for (const key of new Set([
        ...keys.filter(({ text = "" }) => !map.at(text).exists),
        ...repeats(keys),
      ])) {
        yield key.issue(
          "map_order_unusable",
          `${quote(key.value)} is listed twice, or is not a key of the map.`,
        );
      }
    }
  }
}

function* requestConstraintIssues(source: Node, scope: Node): Generator<Issue> {
  if (!source.exists) return;
  const constraint = readConstraint(source);
  if (typeof constraint === "string") yield source.issue("request_constraints_invalid", constraint);
  else if (!constraint.query && scope.parent?.key === "available_instruments") {
    const message =
      "On an available instrument, request constraints need a path to the submitted instruments.";
    yield source.at("path").issue("request_constraints_invalid", message);
  }
}
