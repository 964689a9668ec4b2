import { type Issue, quote } from "../json/issue.js";
import type { Node } from "../json/node.js";
import { parseJsonPath } from "../json-path/parse.js";
import type { Rule } from "./rule.js";

export function* pathIssues(paths: readonly Node[]): Generator<Issue> {
  for (const path of paths) {
    if (path.text !== undefined && !parseJsonPath(path.text)) {
      yield path.issue(
        "path_invalid",
        `${quote(path.text)} is not an RFC 9535 query, such as $.line_items[0].`,
      );
    }
  }
}

export function allocationPaths(entries: Node): Node[] {
  const allocations = entries.items().flatMap((entry) => entry.at("allocations").items());
  return allocations.map((allocation) => allocation.at("path"));
}

const targetsArePaths: Rule = {
  since: "2026-01-11",
  check(response) {
    const messages = response.at("messages").items();
    return pathIssues([
      ...messages.map((one) => one.at("path")),
      ...allocationPaths(response.at("discounts", "applied")),
    ]);
  },
};

const policyTargetsArePaths: Rule = {
  since: "2026-08-25",
  check(response) {
    const policies = response.at("policies").items();
    return pathIssues(policies.flatMap((policy) => policy.at("applies_to").items()));
  },
};

export const pathRules = (): Rule[] => [targetsArePaths, policyTargetsArePaths];
