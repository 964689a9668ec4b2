import { handlersOf, instrumentsOf } from "../declarations/registry.js";
import { type Issue, quote } from "../json/issue.js";
import { Node } from "../json/node.js";
import { type Budget, Unavailable } from "../json-path/budget.js";
import { type Expression, isExpression, listed, violations } from "./expression.js";

/** Runs one constraint of the response, and gives `undefined` if it turns out to be unavailable. */
export type Attempt = (source: Node, evaluate: (budget: Budget) => Issue[]) => Issue[] | undefined;

export interface InstrumentCheck {
  /** The response that advertises the handlers. */
  readonly response: Node;
  readonly version: string;
  readonly attempt: Attempt;
  readonly constraintTarget?:
    | ((instrument: Readonly<Record<string, unknown>>) => Record<string, unknown> | undefined)
    | undefined;
}

/** Checks a checkout's instruments against the handlers, types and constraints that a response offers. */
export function* instrumentIssues(checkout: Node, check: InstrumentCheck): Generator<Issue> {
  const handlers = handlersOf(check.response);
  if (!handlers) return;
  for (const instrument of instrumentsOf(checkout)) {
    const id = instrument.at("handler_id");
    const handler = handlers.get(id.value);
    if (id.exists && !handler) {
      const offered = handlers.size > 0 ? `Use one of ${listed([...handlers.keys()])}.` : "None is.";
      yield id.issue(
        "handler_not_advertised",
        `The handler ${quote(id.value)} is not advertised. ${offered}`,
      );
    } else if (handler && check.version >= "2026-04-08") {
      yield* availabilityIssues(instrument, handler.at("available_instruments").items(), check);
    }
  }
}

function availabilityIssues(instrument: Node, available: readonly Node[], check: InstrumentCheck): Issue[] {
  const type = instrument.at("type");
  if (available.length === 0 || !type.exists) return [];
  const offers = available.filter((offer) => offer.at("type").value === type.value);
  if (offers.length === 0) {
    const types = listed(available.map((offer) => offer.at("type").value));
    return [
      type.issue("instrument_type_unavailable", `This handler takes only instruments of type ${types}.`),
    ];
  }
  const outcomes = offers.map((offer) => {
    const constraints = offer.at("constraints");
    if (!constraints.exists) return [];
    if (check.version < "2026-08-25") return brandIssues(instrument, constraints.at("brands"));
    return check.attempt(constraints, (budget) => targetIssues(instrument, constraints, check, budget)) ?? [];
  });
  // Several entries of one type are alternatives.
  return outcomes.some((issues) => issues.length === 0) ? [] : (outcomes[0] ?? []);
}

function brandIssues(instrument: Node, brands: Node): Issue[] {
  const brand = instrument.at("display", "brand");
  if (!brand.exists || !Array.isArray(brands.value) || brands.value.includes(brand.value)) return [];
  return [brand.issue("brand_not_allowed", `The business accepts only ${listed(brands.value)} here.`)];
}

function targetIssues(instrument: Node, { value }: Node, check: InstrumentCheck, budget: Budget): Issue[] {
  if (!isExpression(value))
    throw new Unavailable("The constraints do not follow the Constraint Expression grammar.");
  const brand = instrument.at("display", "brand");
  const given = check.constraintTarget?.(instrument.value as Record<string, unknown>);
  const target = new Node({ ...(brand.exists && { brand: brand.value }), ...given });
  // The business derives the target, so a member that the platform does not know is not a missing one.
  const isKnown = (name: unknown): boolean => target.at(String(name)).exists;
  const unknown = namesIn(value).find((name) => !isKnown(name));
  const issues = [...violations(value, target, budget)]
    .filter(({ path: [name] }) => (name === undefined ? unknown === undefined : isKnown(name)))
    .map(({ path: [name], message }) =>
      name === "brand"
        ? brand.issue("brand_not_allowed", message)
        : instrument.issue(
            "instrument_not_allowed",
            name === undefined ? message : `${quote(name)}: ${message}`,
          ),
    );
  if (issues.length > 0 || unknown === undefined) return issues;
  throw new Unavailable(
    `The instrument's ${quote(unknown)} is not known. Supply it through constraintTarget.`,
  );
}

function namesIn({ required = [], properties = {}, anyOf = [] }: Expression): string[] {
  return [...required, ...Object.keys(properties), ...anyOf.flatMap(namesIn)];
}
