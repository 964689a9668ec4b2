import { declarationsOf, instrumentsOf } from "@ucp/protocol/declarations/registry";
import { firstIssues, type Issue } from "@ucp/protocol/json/issue";
import { Node } from "@ucp/protocol/json/node";
import { toJsonPath } from "@ucp/protocol/json-path/format";
import type { Validator } from "@ucp/validators/2026-08-25";
import { handlerJsonSchema } from "./handler-json-schema.js";

export type Checker<T = unknown> = Omit<Validator<T>, "with">;

/** Validators generated from a handler's schema, in the same view as the checkout's. */
export interface HandlerValidators<Instrument = unknown> {
  readonly instrument: Checker<Instrument>;
  /** Its `response_schema`, for the handler's entry in a response. */
  readonly declaration?: Checker | undefined;
}

type InstrumentOf<Checkout> = Checkout extends { payment?: { instruments?: readonly (infer Instrument)[] } }
  ? Instrument
  : unknown;

export interface CheckoutWithHandlers<Checkout, Handlers extends Record<string, HandlerValidators>>
  extends Checker<Checkout> {
  /** The checkout's instruments that have this `handler_id`, typed by that handler. */
  instruments<Id extends keyof Handlers & string>(
    checkout: Checkout,
    handlerId: Id,
  ): (ReturnType<Handlers[Id]["instrument"]["parse"]> & InstrumentOf<Checkout> & { handler_id: Id })[];
}

/** A checkout validator that also holds each instrument to its handler. The keys are the handlers' ids. */
export function applyHandlers<Checkout, const Handlers extends Record<string, HandlerValidators>>(
  checkout: Checker<Checkout>,
  handlers: Handlers,
): CheckoutWithHandlers<Checkout, Handlers> {
  const byId = new Map<unknown, HandlerValidators>(Object.entries(handlers));
  const governed = (value: unknown): [Node, Checker | undefined][] => {
    const root = new Node(value);
    return [
      ...instrumentsOf(root).map((one): [Node, Checker | undefined] => [
        one,
        byId.get(one.at("handler_id").value)?.instrument,
      ]),
      ...declarationsOf(root).map((one): [Node, Checker | undefined] => [
        one,
        byId.get(one.at("id").value)?.declaration,
      ]),
    ];
  };
  const is = (value: unknown): value is Checkout =>
    checkout.is(value) && governed(value).every(([node, checker]) => checker?.is(node.value) ?? true);
  function* issuesOf(value: unknown): Generator<Issue> {
    yield* issuesAt(new Node(value), checkout);
    for (const [node, checker] of governed(value)) if (checker) yield* issuesAt(node, checker);
  }
  const validate: Checker<Checkout>["validate"] = (value) =>
    is(value) ? { ok: true, value } : { ok: false, issues: distinct(firstIssues(issuesOf(value))) };
  const toJsonSchema: Checker["~standard"]["jsonSchema"]["input"] = (options) =>
    handlerJsonSchema(checkout, Object.entries(handlers), options);
  return {
    name: checkout.name,
    is,
    validate,
    parse(value) {
      const result = validate(value);
      if (result.ok) return result.value;
      const lines = result.issues.map(({ path, message }) => `\n  ${toJsonPath(path)}: ${message}`);
      // Every generated `ValidationError` class knows its instances by these two members.
      throw Object.assign(new Error(`Not a valid ${checkout.name}:${lines.join("")}`), {
        name: "ValidationError",
        issues: result.issues,
      });
    },
    instruments: (value, id) =>
      instrumentsOf(new Node(value))
        .filter((one) => one.at("handler_id").value === id)
        .map((one) => byId.get(id)?.instrument.parse(one.value) as never),
    "~standard": {
      version: 1,
      vendor: "ucp",
      validate(value) {
        const result = validate(value);
        return result.ok ? { value: result.value } : { issues: result.issues };
      },
      jsonSchema: { input: toJsonSchema, output: toJsonSchema },
    },
  };
}

function issuesAt(node: Node, checker: Checker): Issue[] {
  const result = checker.validate(node.value);
  return result.ok ? [] : result.issues.map((issue) => ({ ...issue, path: [...node.path, ...issue.path] }));
}

/** A handler builds on the base instrument, so both report a fault in that. */
function distinct(issues: readonly Issue[]): (Issue & { path: (string | number)[] })[] {
  const byPlace = new Map(issues.map((issue) => [JSON.stringify([issue.path, issue.code]), issue]));
  return [...byPlace.values()].map((issue) => ({ ...issue, path: [...issue.path] }));
}
