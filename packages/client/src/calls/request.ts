import { type Failure, failure } from "@ucp/protocol/json/issue";
import { formatUcpAgent } from "@ucp/protocol/messages/ucp-agent";
import type { Checks } from "../services.js";
import type { Call, Connection } from "./exchange.js";
import { argumentsOf } from "./mcp.js";
import { layoutOf } from "./operations.js";
import { inBody } from "./payloads.js";

type Checked = { readonly ok: true; readonly value: unknown } | Failure;

/** Gives the body as JSON data, without the fields that its operation omits. */
export function checkRequest(connection: Connection, call: Call): Checked {
  const { operation, ids, idempotencyKey } = call;
  // No escaping keeps a dot segment from moving a URL to another resource.
  const badId = ids.findIndex(
    (id) => !["string", "number"].includes(typeof id) || /^\.{0,2}$|\p{Cs}/u.test(String(id)),
  );
  if (badId >= 0) return failure([operation.ids[badId] as string], "type", "Must be the id of a resource.");
  if (idempotencyKey !== undefined && !/^[!-~]+$/.test(idempotencyKey)) {
    return failure(["idempotencyKey"], "pattern", "Must be printable ASCII, such as a UUID.");
  }
  let body: unknown;
  try {
    body = call.body === undefined ? undefined : JSON.parse(JSON.stringify(call.body));
  } catch (error) {
    return failure([], "invalid_json", `Must be JSON data. ${error}`);
  }
  const check = (active: string[]): Checked =>
    checkWith(connection.bindings.checks("request", active), { ...call, body }, connection.platformUrl);
  const extended = check(Object.keys(connection.business.capabilities));
  // Only the business knows for sure which extensions are active, so it decides whether their fields are due.
  const onlyLacksFields =
    !extended.ok && extended.issues.every(({ code, path }) => code === "required" && path.length === 0);
  return onlyLacksFields ? check([]) : extended;
}

function checkWith({ rest, mcp }: Checks, call: Call, platformUrl: string): Checked {
  const { operation, ids, body, query } = call;
  if (operation.rest) {
    const path = operation.ids.map((name, index) => [name, ids[index]] as const);
    const headers = {
      "ucp-agent": formatUcpAgent(platformUrl),
      "idempotency-key": call.idempotencyKey,
      "request-id": crypto.randomUUID(),
    };
    const result = rest.validateRequest(operation.name, { path, query, headers, body });
    if (result.ok) return { ok: true, value: result.value.body };
    // The user's own headers are added later, for each attempt.
    const issues = result.issues.filter(
      ({ path: [part, name] }) => part !== "headers" || String(name) in headers,
    );
    return issues.length > 0 ? { ok: false, issues: inBody(issues) } : { ok: true, value: body };
  }
  const result = mcp.params(operation.name).validate(argumentsOf(call, platformUrl));
  const wrapper = layoutOf(operation).bodyName;
  if (result.ok) return { ok: true, value: wrapper === undefined ? body : result.value[wrapper] };
  return { ok: false, issues: inBody(result.issues, wrapper) };
}
