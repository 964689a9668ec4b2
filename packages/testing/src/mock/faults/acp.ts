import { createHmac } from "node:crypto";
import { ACP_VERSION } from "@ucp/protocol/versions/acp";
import type { Exchange } from "@ucp/server";
import { ACP_KEY, ACP_SECRET, isAcpUrl } from "../acp-names.js";
import type { Fault, Payload, WireRequest, WireResponse } from "./fault.js";

function onRequest(change: (request: WireRequest) => unknown): Pick<Fault, "request"> {
  return { request: (request) => void (isAcpUrl(request.url) && change(request)) };
}

/** `change` may edit the parsed body, and the rest of the response. */
function onAnswer(
  isChosen: (exchange: Readonly<Exchange>) => unknown,
  change: (body: Payload, response: WireResponse) => unknown,
): Pick<Fault, "response"> {
  return {
    response(response, exchange) {
      if (exchange.transport !== "acp" || !exchange.operation || !isChosen(exchange)) return;
      const body = JSON.parse(response.body);
      change(body, response);
      response.body = JSON.stringify(body);
    },
  };
}

const succeeded = (verb: string) => (exchange: Readonly<Exchange>) =>
  exchange.operation === `${verb}CheckoutSession` && Number(exchange.status) < 300;
const withStatus = (status: number) => (_: Payload, response: WireResponse) =>
  Object.assign(response, { status });

/** Each leaves UCP's answers as they are. */
export const ACP_FAULTS: readonly Fault[] = [
  {
    name: "acp-anonymous-served",
    check: "acp.auth.missing",
    description: "A request with no bearer token is served.",
    ...onRequest(
      ({ headers }) => headers.has("authorization") || headers.set("authorization", `Bearer ${ACP_KEY}`),
    ),
  },
  {
    name: "acp-any-token",
    check: "acp.auth.wrong",
    description: "Any bearer token will do.",
    ...onRequest(
      ({ headers }) => headers.has("authorization") && headers.set("authorization", `Bearer ${ACP_KEY}`),
    ),
  },
  {
    name: "acp-signature-ignored",
    check: "acp.auth.signature",
    description: "A wrong Signature is accepted, even with --strict.",
    ...onRequest(({ headers, body }) =>
      headers.set("signature", createHmac("sha256", ACP_SECRET).update(body).digest("base64")),
    ),
  },
  {
    name: "acp-timestamp-ignored",
    check: "acp.auth.timestamp",
    description: "A Timestamp of any age is accepted.",
    ...onRequest(({ headers }) => headers.set("timestamp", new Date().toISOString())),
  },
  {
    name: "acp-links-missing",
    check: "acp.session.schema",
    description: "A session has no links, which ACP requires.",
    ...onAnswer(
      ({ status }) => Number(status) < 300,
      (session) => delete session.links,
    ),
  },
  {
    name: "acp-create-200",
    check: "acp.session.create",
    description: "A create answers 200.",
    ...onAnswer(succeeded("create"), withStatus(200)),
  },
  {
    name: "acp-read-loses-lines",
    check: "acp.session.read",
    description: "A session that is read has no lines.",
    ...onAnswer(succeeded("get"), (session) => session.line_items.splice(0)),
  },
  {
    name: "acp-update-replaces",
    check: "acp.session.update",
    description: "An update that names no lines answers with none.",
    ...onAnswer(succeeded("update"), (session) => session.line_items.splice(0)),
  },
  {
    name: "acp-cancel-ignored",
    check: "acp.session.cancel",
    description: "A canceled session is shown as open.",
    ...onAnswer(succeeded("cancel"), (session) => Object.assign(session, { status: "ready_for_payment" })),
  },
  {
    name: "acp-order-missing",
    check: "acp.session.complete",
    description: "A completed session has no order.",
    ...onAnswer(succeeded("complete"), (session) => delete session.order),
  },
  {
    name: "acp-error-untyped",
    check: "acp.error.schema",
    description: "An error has no type.",
    ...onAnswer(
      ({ status }) => Number(status) >= 400,
      (error) => delete error.type,
    ),
  },
  {
    name: "acp-version-ignored",
    check: "acp.error.version",
    description: "API-Version is not read.",
    ...onRequest(({ headers }) => headers.set("api-version", ACP_VERSION)),
  },
  {
    name: "acp-invalid-500",
    check: "acp.error.invalid",
    description: "A body that breaks its schema answers 500.",
    ...onAnswer(({ issues }) => issues, withStatus(500)),
  },
  {
    name: "acp-unknown-item-500",
    check: "acp.error.unknown-item",
    description: "An item that is not sold answers 500.",
    ...onAnswer(
      ({ operation, status, issues, code }) =>
        operation === "createCheckoutSession" &&
        status === 400 &&
        !issues &&
        !/idempotency|version/.test(`${code}`),
      withStatus(500),
    ),
  },
  {
    name: "acp-not-found-400",
    check: "acp.error.not-found",
    description: "An unknown session answers 400.",
    ...onAnswer(({ status }) => status === 404, withStatus(400)),
  },
  {
    name: "acp-late-cancel-400",
    check: "acp.error.not-cancelable",
    description: "A second cancel answers 400.",
    ...onAnswer(({ status }) => status === 405, withStatus(400)),
  },
  {
    name: "acp-retry-after-missing",
    check: "acp.error.rate-limit",
    description: "In the scenario rate-limit, a 429 has no Retry-After.",
    ...onAnswer(
      ({ status }) => status === 429,
      (_, { headers }) => headers.delete("retry-after"),
    ),
  },
  {
    name: "acp-key-optional",
    check: "acp.idempotency.required",
    description: "A POST with no Idempotency-Key is served.",
    ...onRequest(
      ({ headers }) => headers.has("idempotency-key") || headers.set("idempotency-key", crypto.randomUUID()),
    ),
  },
  {
    name: "acp-replay-differs",
    check: "acp.idempotency.replay",
    description: "A repeated create answers with another session's id.",
    ...onAnswer(
      (exchange) => exchange.replayed && succeeded("create")(exchange),
      (session) => Object.assign(session, { id: crypto.randomUUID() }),
    ),
  },
  {
    name: "acp-conflict-409",
    check: "acp.idempotency.conflict",
    description: "A key that comes with another body answers 409, as in UCP.",
    ...onAnswer(({ status }) => status === 422, withStatus(409)),
  },
  {
    name: "acp-headers-not-echoed",
    check: "acp.idempotency.echo",
    description: "Request-Id is not sent back.",
    ...onAnswer(
      () => true,
      (_, { headers }) => headers.delete("request-id"),
    ),
  },
];
