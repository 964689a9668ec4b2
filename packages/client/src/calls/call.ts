import type { Issue } from "@ucp/protocol/json/issue";
import { FetchError } from "@ucp/wire/fetch/guarded-fetch";
import type { Business, Endpoint } from "../discovery/discover.js";
import type { CallOptions } from "../options.js";
import type { Outcome, RequestFailure } from "../outcome.js";
import type { Call, Connection } from "./exchange.js";
import { callMcp } from "./mcp.js";
import { endpointFor, type Operation } from "./operations.js";
import { converted, summary } from "./payloads.js";
import { checkRequest } from "./request.js";
import { readAnswer } from "./response.js";
import { callRest } from "./rest.js";
import { withRetries } from "./retry.js";

function unsent(
  code: RequestFailure["code"],
  opening: string,
  issues: readonly Issue[] = [],
): Outcome<never> {
  return { ok: false, error: { kind: "request", code, message: summary(opening, issues), issues } };
}

/** Where an operation is served, if it was negotiated. */
export function servedAt(operation: Operation, { capabilities, endpoints }: Business): Endpoint | undefined {
  const isShared = operation.capabilities.every((name) => Object.hasOwn(capabilities, name));
  return isShared ? endpointFor(operation, endpoints) : undefined;
}

/** The whole path of one call. Its arguments are the ids, the body if the operation has one, then the options. */
export async function perform(
  connection: Connection,
  operation: Operation,
  args: unknown[],
): Promise<Outcome<unknown>> {
  const { bindings, business, options } = connection;
  const { name, hasBody, isReadOnly } = operation;
  const endpoint = servedAt(operation, business);
  if (!endpoint) {
    const needed = operation.capabilities.join(" and ");
    return unsent(
      "capabilities_incompatible",
      `${name} needs ${needed}, which you and this business do not share.`,
    );
  }
  const ids = operation.ids.map((_, index) => args[index]);
  const given = (args[ids.length + Number(hasBody)] ?? {}) as CallOptions;
  const isRest = endpoint.transport === "rest";
  const needsKey = isRest ? operation.rest?.method !== "GET" : !isReadOnly;
  const idempotencyKey = given.idempotencyKey ?? (needsKey ? crypto.randomUUID() : undefined);
  const body = hasBody ? args[ids.length] : undefined;
  const asked: Call = { ...given, operation, endpoint: endpoint.url, ids, body, idempotencyKey };

  const checked = checkRequest(connection, asked);
  if (!checked.ok) return unsent("invalid_request", `The request for ${name} is not valid.`, checked.issues);
  const id = ids.length > 0 ? String(ids[0]) : undefined;
  const way = {
    from: bindings.version,
    to: business.release,
    operation: name,
    direction: "request",
    id,
  } as const;
  const sent = await converted(checked.value, way, options);
  if (!sent.ok || (options.lossless && sent.losses.length > 0)) {
    const issues = sent.ok ? sent.losses : sent.issues;
    return unsent("not_convertible", `The request has no equal in ${business.release}.`, issues);
  }

  const call = { ...asked, body: sent.value };
  const answer = await withRetries(connection, call, () => (isRest ? callRest : callMcp)(connection, call));
  if (answer instanceof FetchError) {
    const { code, message, cause } = answer;
    return { ok: false, error: { kind: "network", code, message, cause, idempotencyKey } };
  }
  const outcome = await readAnswer(connection, call, answer);
  const lost = sent.losses.map((loss) => ({ ...loss, direction: "request" as const }));
  return outcome.ok ? { ...outcome, losses: [...lost, ...outcome.losses] } : outcome;
}
