import { quote } from "@ucp/protocol/json/issue";
import { type Json, jsonEqual } from "@ucp/protocol/json/value";
import { PROTOCOL_ERRORS } from "@ucp/protocol/messages/protocol-errors";
import { type Check, type Level, verdict } from "../check.js";
import { answerOf, type Call, isAnswered } from "../traffic/call.js";

export interface Repeat {
  readonly first: Call;
  readonly call: Call;
  /** The same bytes, the same meaning in other bytes, or another request. */
  readonly kind: "same" | "alike" | "changed";
}

const WRITES = /^(create|update|complete|cancel)_/;

/** Each write that bears the key of an earlier one that succeeded. */
export function repeatsIn(calls: readonly Call[]): Repeat[] {
  const firsts = new Map<string, Call>();
  return calls.flatMap((call): Repeat[] => {
    const { key, agent, operation, transport, id, exchange } = call;
    if (key === undefined || !WRITES.test(operation) || !isAnswered(call)) return [];
    const scope = JSON.stringify([
      new URL(exchange.request.url).origin,
      agent,
      transport,
      operation,
      id,
      key,
    ]);
    const first = firsts.get(scope);
    if (!first && call.outcome === "result") firsts.set(scope, call);
    if (!first) return [];
    const isAlike = jsonEqual((first.input.value ?? null) as Json, (call.input.value ?? null) as Json);
    return [
      {
        first,
        call,
        kind: first.exchange.request.body === exchange.request.body ? "same" : isAlike ? "alike" : "changed",
      },
    ];
  });
}

/** MCP demands a key only for completing and canceling. */
const levelOf = ({ transport, operation }: Call): Level =>
  transport === "rest" || /^(complete|cancel)_/.test(operation) ? "must" : "should";

export const idempotencyChecks: Check[] = [
  {
    id: "idempotency.replay",
    level: "must",
    rule: "A repeated request with the same idempotency key gets the first answer again.",
    page: "checkout-rest#specific-header-requirements",
    needs: "repeated request",
    topics: ["checkout"],
    *judge({ calls }) {
      for (const { first, call } of repeatsIn(calls).filter(({ kind }) => kind === "same")) {
        if (call.outcome !== "result") {
          yield verdict(call, `The repeat answers ${answerOf(call)}.`, "status", levelOf(call));
          continue;
        }
        const names = [
          "id",
          ...[first, call].flatMap(({ payload }) => payload.members().map(({ key }) => String(key))),
        ];
        const valueIn = ({ payload }: Call, name: string): Json => (payload.at(name).value ?? null) as Json;
        const name = names.find((one) => !jsonEqual(valueIn(first, one), valueIn(call, one)));
        const problem =
          name === "id"
            ? "The repeat made a second resource."
            : name && `The repeat differs in ${quote(name)}.`;
        yield verdict(call, problem, call.payload.at(name ?? "id"), levelOf(call));
      }
    },
  },
  {
    id: "idempotency.conflict",
    level: "must",
    rule: "An idempotency key that comes again with another payload is refused as a conflict.",
    page: "checkout-rest#specific-header-requirements",
    needs: "key that was used for two payloads",
    topics: ["checkout"],
    follows: ["idempotency.replay"],
    *judge({ calls }) {
      const { status, rpcCode } = PROTOCOL_ERRORS.idempotency_conflict;
      for (const { call } of repeatsIn(calls).filter(
        ({ kind, call }) => kind === "changed" && call.inputIssues.length === 0,
      )) {
        const isConflict = call.status === status || call.rpcCode === rpcCode;
        const due = call.transport === "rest" ? status : rpcCode;
        yield verdict(
          call,
          !isConflict && `It answers ${answerOf(call)}, not ${due}.`,
          "status",
          levelOf(call),
        );
      }
    },
  },
];
