import { once } from "node:events";
import { readFileSync } from "node:fs";
import { serve } from "@hono/node-server";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { corpusPath } from "./support/corpus.js";
import { servicesGenerator } from "./support/generated-services.js";

const generate = servicesGenerator();

const ENDPOINTS = [
  ["create", "POST", "/checkout_sessions", 201],
  ["update", "POST", "/checkout_sessions/cs%201", 200],
  ["get", "GET", "/checkout_sessions/cs%201", 200],
  ["complete", "POST", "/checkout_sessions/cs%201/complete", 200],
  ["cancel", "POST", "/checkout_sessions/cs%201/cancel", 200],
] as const;

/**
 * Fields of ACP's example responses that its OpenAPI document forbids. It adds `order` by allOf to an object
 * that is closed without it, indents `display_order` out of `properties`, and has the rest only in its schemas.
 */
const UNDECLARED = {
  "2026-01-30": { complete: ["order"] },
  "2026-04-17": { create: ["display_order"], complete: ["order", "client_reference_id", "order_notes"] },
};

describe.each(["2026-01-30", "2026-04-17"])("the guard serves ACP %s from generated code", (date) => {
  const acp = (...parts: string[]) => corpusPath("reference", "acp", date, ...parts);
  const examples = JSON.parse(readFileSync(acp("examples", "examples.agentic_checkout.json"), "utf8"));
  const headers = {
    authorization: "Bearer test",
    "api-version": date,
    "content-type": "application/json",
    "idempotency-key": "k",
  };
  const received = new Map();
  const requestOf = (verb: string) => {
    const { order_notes: _, ...body } = examples[`${verb}_checkout_session_request`] ?? {};
    return verb === "get" ? undefined : body;
  };
  let rest: Awaited<ReturnType<typeof generate>>["rest"];
  let server: ReturnType<typeof serve>;

  async function handle(request: Request): Promise<Response> {
    const operation = rest.route(request, "/acp");
    const endpoint = ENDPOINTS.find(([verb]) => operation === `${verb}CheckoutSession`);
    if (!endpoint) return new Response(null, { status: 404 });
    const input = await rest.guard(operation, request, {
      errorBody: ({ messages: [{ code, content, path }] }) => ({
        type: "invalid_request",
        code,
        message: content,
        param: path,
      }),
    });
    if (!input.ok) return input.response;
    received.set(operation, input.value);
    return Response.json(examples[`${endpoint[0]}_checkout_session_response`], { status: endpoint[3] });
  }

  async function send(method: string, path: string, body: unknown, sent: Record<string, string> = headers) {
    const url = `http://127.0.0.1:${server.address().port}/acp${path}`;
    const response = await fetch(url, { method, headers: sent, body: JSON.stringify(body) });
    return { status: response.status, headers: response.headers, body: await response.json() };
  }

  beforeAll(async () => {
    ({ rest } = await generate(["--source", acp("spec")]));
    server = serve({ fetch: handle, hostname: "127.0.0.1", port: 0 });
    await once(server, "listening");
  });

  afterAll(() => {
    server.closeAllConnections();
    server.close();
  });

  test.each(ENDPOINTS)("%s takes ACP's own example", async (verb, method, path, status) => {
    const body = requestOf(verb);
    const response = await send(method, path, body);
    expect(response.status, JSON.stringify(response.body)).toBe(status);
    const input = received.get(`${verb}CheckoutSession`);
    expect(input.body).toEqual(body);
    expect(input.path).toEqual(verb === "create" ? {} : { checkout_session_id: "cs 1" });
    const { issues = [] } = rest.validateResponse(`${verb}CheckoutSession`, response);
    const found = new Set(issues.map(({ code, path: at }) => `${code} ${at.at(-1)}`));
    expect([...found]).toEqual((UNDECLARED[date][verb] ?? []).map((name) => `additionalProperties ${name}`));
  });

  test.each(ENDPOINTS)("%s needs its headers", async (verb, method, path) => {
    const { "api-version": _, ...fewer } = headers;
    expect(await send(method, path, requestOf(verb), fewer)).toMatchObject({
      status: 400,
      body: { code: "missing", message: expect.stringContaining("api-version") },
    });
  });

  test("order_notes, which ACP's later examples send, is not in its OpenAPI document", async () => {
    const response = await send("POST", "/checkout_sessions", {
      ...requestOf("create"),
      order_notes: "Ring.",
    });
    expect(response).toMatchObject({ status: 400, body: { param: "$.order_notes" } });
  });

  test("cancel needs no body", async () => {
    expect((await send("POST", "/checkout_sessions/1/cancel", undefined)).status).toBe(200);
  });

  test("a wrong body gets an error in ACP's own form", async () => {
    const body = { ...requestOf("create"), buyer: 7 };
    const response = await send("POST", "/checkout_sessions", body);
    expect(response).toMatchObject({ status: 400, body: { param: "$.buyer" } });
    expect(rest.validateResponse("createCheckoutSession", response)).toMatchObject({ ok: true });
  });
});
