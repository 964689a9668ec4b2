import { Node } from "@ucp/protocol/json/node";
import { isRecord } from "@ucp/protocol/json/value";
import { readProtocolError } from "@ucp/protocol/messages/protocol-errors";
import { type ProfileError, parseJson } from "@ucp/wire/profiles/profile-cache";
import type { BusinessMessage, CallError, Outcome, ResponseFailure } from "../outcome.js";
import { declaredBy } from "../services.js";
import type { Answer, Call, Connection } from "./exchange.js";
import { converted, inBody, summary } from "./payloads.js";

/** Verifies an answer, tells its kind, converts it and validates it. */
export async function readAnswer(
  connection: Connection,
  call: Call,
  answer: Answer,
): Promise<Outcome<unknown>> {
  const { bindings, business, options } = connection;
  const { reply, payload, fault } = answer;
  const { status, headers } = reply;
  const failed = (error: object): Outcome<never> => {
    const body = payload ?? parseJson(reply.body) ?? new TextDecoder().decode(reply.body);
    return {
      ok: false,
      error: { ...error, status, headers, body, idempotencyKey: call.idempotencyKey } as CallError,
    };
  };
  const unusable = (
    code: ResponseFailure["code"],
    opening: string,
    issues: ResponseFailure["issues"] = [],
  ): Outcome<never> => failed({ kind: "response", code, message: summary(opening, issues), issues });

  const signature = await verified(connection, answer);
  if (!signature.ok) return unusable(signature.code, signature.message);

  const ucp = new Node(payload).at("ucp");
  if (fault || ucp.at("status").value === "error") {
    const { code, content, continue_url: link, ...rest } = fault ?? readProtocolError(payload);
    const unnamed = !fault ? "error" : status >= 400 ? `http_${status}` : "rpc_error";
    return failed({
      ...rest,
      kind: fault ? "protocol" : "business",
      code: code ?? unnamed,
      message: content || `The business answered ${status} with an error, and gave no reason.`,
      messages: messagesIn(payload),
      // Users hand this to a browser, so a `javascript:` URL is dropped.
      continueUrl: link && /^https?:\/\//i.test(link) ? link : undefined,
    });
  }

  const { name, rest } = call.operation;
  if (payload === undefined && (reply.body.length > 0 || !rest)) {
    return unusable("invalid_response", `The answer to ${name} is not JSON, or is not for this call.`);
  }
  const from = ucp.at("version").text ?? business.release;
  const result = await converted(payload, { from, to: bindings.version, operation: name }, options);
  if (!result.ok) {
    return unusable("not_convertible", `The response has no equal in ${bindings.version}.`, result.issues);
  }

  const { value } = result;
  const active = ucp.at("capabilities").exists ? declaredBy(value) : Object.keys(business.capabilities);
  const checks = bindings.checks("response", active);
  // Businesses mix up 200 and 201, which changes nothing about the body.
  const listed =
    rest?.statuses.find((one) => one === String(status)) ?? rest?.statuses.find((one) => /^2\d\d$/.test(one));
  const checked = rest
    ? checks.rest.validateResponse(name, { status: Number(listed ?? status), headers, body: value })
    : checks.mcp.result(name).validate(value);
  const issues = checked.ok ? [] : inBody(checked.issues);
  if (issues.length > 0 && !(options.lenient && isRecord(value))) {
    return unusable("invalid_response", `The response to ${name} is not valid.`, issues);
  }
  const losses = result.losses.map((loss) => ({ ...loss, direction: "response" as const }));
  return { ok: true, value, losses, issues, signedBy: signature.keyId };
}

type Verified = { ok: true; keyId?: string } | { ok: false; code: ResponseFailure["code"]; message: string };

async function verified(
  { options, profiles, business }: Connection,
  { request, reply, fault }: Answer,
): Promise<Verified> {
  const { verify = "if-signed" } = options;
  // A proxy's 502 cannot be signed, and the specification lets any error go unsigned.
  const isDue = verify === "always" && !fault;
  if (verify === "never" || (!isDue && !reply.headers.has("signature-input"))) return { ok: true };
  const { verifyMessage } = await import("../signatures.js");
  return verifyMessage({ ...reply, request }, profiles.keysAt(business.profileUrl)).catch(
    ({ code, message }: ProfileError) => ({ ok: false, code, message }),
  );
}

function messagesIn(payload: unknown): BusinessMessage[] {
  return new Node(payload)
    .at("messages")
    .items()
    .filter((message) => message.at("type").text !== undefined && message.at("content").text !== undefined)
    .map(({ value }) => value as BusinessMessage);
}
