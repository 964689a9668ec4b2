import { attempts } from "@ucp/protocol/constraints/attempt";
import type { ConstraintResult } from "@ucp/protocol/constraints/check-constraints";
import { isExpression, violations } from "@ucp/protocol/constraints/expression";
import { firstIssues, type Issue } from "@ucp/protocol/json/issue";
import { Node } from "@ucp/protocol/json/node";
import { type Budget, Unavailable } from "@ucp/protocol/json-path/budget";
import { stringLiteral } from "@ucp/protocol/json-path/format";

export * from "#generated/proposals/card-constraints";

interface CredentialRequirement {
  readonly type: string;
  readonly constraints?: Readonly<Record<string, readonly string[] | undefined>>;
}

/** What `cardConstraintsProposedConstraints` validates. */
interface ProposedConstraints {
  readonly brands?: readonly string[];
  readonly requires_card_verification?: boolean;
  readonly billing_address_granularity?: "full_address" | "postal_code" | "none";
  readonly required_fields?: readonly string[];
  readonly billing_address?: { readonly required_fields?: readonly string[] };
  readonly credentials?: readonly CredentialRequirement[];
  readonly funding_sources?: readonly CredentialRequirement[];
}

interface ObjectConstraint {
  required?: [string, ...string[]];
  properties?: Record<string, ObjectConstraint | { enum: [string, ...string[]] } | { const: string }>;
  anyOf?: [ObjectConstraint, ...ObjectConstraint[]];
}

export interface AvailableCard {
  type: "card";
  constraints?: ObjectConstraint;
  funding_source?: ObjectConstraint;
  ucp?: { request_constraints: ObjectConstraint & { path: string } };
}

const ADDRESS_FIELDS = {
  full_address: ["street_address", "address_locality", "postal_code", "address_country"],
  postal_code: ["postal_code"],
  none: [],
};

/** Translates the proposals' spellings to the entry of `available_instruments` that 2026-08-25 uses. */
export function toAvailableCard(handlerId: string, proposed: ProposedConstraints): AvailableCard {
  const { brands = [], requires_card_verification: verify = false, credentials, funding_sources } = proposed;
  const granular = ADDRESS_FIELDS[proposed.billing_address_granularity ?? "none"];
  const request = objectConstraint(
    [...(proposed.required_fields ?? []), ...(granular.length > 0 ? ["billing_address"] : [])],
    {
      billing_address: objectConstraint([...granular, ...(proposed.billing_address?.required_fields ?? [])]),
      credential: oneOf(credentials ?? (verify ? ANY_CREDENTIAL : []), verify),
    },
  );
  const constraints = objectConstraint([], { brand: allowed(brands) });
  const fundingSource = oneOf(funding_sources ?? (verify ? CARD_SOURCES : []), verify);
  const path = `$.payment.instruments[?@.handler_id == ${stringLiteral(handlerId)} && @.type == 'card']`;
  return {
    type: "card",
    ...(constraints && { constraints }),
    ...(fundingSource && { funding_source: fundingSource }),
    ...(request && { ucp: { request_constraints: { path, ...request } } }),
  };
}

const CARD_SOURCES = [{ type: "pan" }, { type: "network_token" }];
// The grammar has no negation, so requiring a code on card numbers means naming the other families too.
const ANY_CREDENTIAL = [...CARD_SOURCES, { type: "token" }];

/** Checks the credential that a platform is about to tokenize against an available instrument's `funding_source`. */
export function checkFundingSource(credential: unknown, availableInstrument: unknown): ConstraintResult {
  const source = new Node(availableInstrument).at("funding_source");
  const skipped: Issue[] = [];
  const evaluate = (budget: Budget): Issue[] => {
    if (isExpression(source.value))
      return firstIssues(violations(source.value, new Node(credential), budget));
    throw new Unavailable("funding_source does not follow the Constraint Expression grammar.");
  };
  const issues = (source.exists && attempts(skipped)(source, evaluate)) || [];
  return { ok: issues.length === 0, issues, skipped };
}

function oneOf(accepted: readonly CredentialRequirement[], verify: boolean): ObjectConstraint | undefined {
  const [first, ...rest] = accepted.flatMap(({ type: proposedType, constraints = {} }) => {
    const { required_fields: required = [], ...values } = constraints;
    // The release calls the proposals' "card" credential "pan".
    const type = proposedType === "card" ? "pan" : proposedType;
    const fields = Object.fromEntries(
      Object.entries(values).map(([name, list = []]) => [name, allowed(list)]),
    );
    const code = verify && type === "pan" ? ["cvc"] : [];
    return objectConstraint(["type", ...required, ...code], { ...fields, type: { const: type } }) ?? [];
  });
  return first && { anyOf: [first, ...rest] };
}

function allowed([first, ...rest]: readonly string[]): { enum: [string, ...string[]] } | undefined {
  return first === undefined ? undefined : { enum: [first, ...rest] };
}

/** Leaves out whatever is empty, as the grammar demands. */
function objectConstraint(
  required: readonly string[],
  members: Partial<NonNullable<ObjectConstraint["properties"]>> = {},
): ObjectConstraint | undefined {
  const names = allowed([...new Set(required)])?.enum;
  const present = Object.entries(members).flatMap(([name, member]) =>
    member ? [[name, member] as const] : [],
  );
  if (!names && present.length === 0) return undefined;
  return {
    ...(names && { required: names }),
    ...(present.length > 0 && { properties: Object.fromEntries(present) }),
  };
}
