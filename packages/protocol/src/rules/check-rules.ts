import type { NamespaceOptions } from "../declarations/reserved-namespace.js";
import { firstIssues, type Issue } from "../json/issue.js";
import { Node } from "../json/node.js";
import { isVersion, NEWEST_RELEASE } from "../versions/releases.js";
import { amountRules } from "./amounts.js";
import { catalogRequestRules, catalogResponseRules } from "./catalog.js";
import { checkoutRules } from "./checkout.js";
import { pathRules } from "./paths.js";
import { paymentRequestRules, paymentResponseRules } from "./payment.js";
import { reservedMemberRule } from "./reserved-member.js";
import type { Rule, RuleContext } from "./rule.js";

export interface RuleOptions extends NamespaceOptions {
  /** The release whose rules apply. The default is the response's `ucp.version`, and else the newest. */
  version?: string | undefined;
}

export interface RequestRuleOptions extends RuleOptions {
  /** The name that the service documents give the operation. */
  operation: "search_catalog" | "get_product" | "complete_checkout" | (string & {});
  /** The response that the request follows. The rules about payment need it. */
  previous?: unknown;
}

/** Checks a response or a profile against the rules that its release states and no schema can. */
export function checkResponseRules(response: unknown, options: RuleOptions = {}): Issue[] {
  const payload = new Node(response);
  const rules = [amountRules(), checkoutRules(), paymentResponseRules(), catalogResponseRules(), pathRules()];
  const context = { dictionaries: options.dictionaries, version: versionOf(payload, options) };
  return firstIssues(apply([...rules.flat(), reservedMemberRule], payload, context));
}

/** Checks a request against the rules that its release states and no schema can. */
export function checkRequestRules(request: unknown, options: RequestRuleOptions): Issue[] {
  const { operation, dictionaries } = options;
  const previous = new Node(options.previous);
  const rules = [...catalogRequestRules(), ...paymentRequestRules(), reservedMemberRule];
  const context = {
    operation,
    dictionaries,
    version: versionOf(previous, options),
    ...(previous.exists && { previous }),
  };
  return firstIssues(apply(rules, new Node(request), context));
}

function versionOf(response: Node, { version }: RuleOptions): string {
  return [version, response.at("ucp", "version").value].find(isVersion) ?? NEWEST_RELEASE;
}

function* apply(rules: readonly Rule[], payload: Node, context: RuleContext): Generator<Issue> {
  for (const rule of rules) if (context.version >= rule.since) yield* rule.check(payload, context);
}
