import { createHmac } from "node:crypto";
import { join } from "node:path";
import * as aprilServices from "@ucp/validators/2026-04-08/services";
import { error as acpError, checkoutSession, webhookEvent } from "@ucp/validators/acp/2026-04-17";
import { build } from "esbuild";
import { describe, expect, test, vi } from "vitest";
import { acpRequestOf, withAcp } from "../acp.js";
import { ProtocolError } from "../index.js";
import { checkout, HOOK, order, requestTo, shop } from "../shop.test-util.js";

const URI = "https://shop.example/cards";
const CARDS = {
  ...{ id: "cards", name: "example.shop.cards", version: "2026-01-01", psp: "bank", config: {} },
  ...{ spec: URI, config_schema: URI, instrument_schemas: [URI] },
  ...{ requires_delegate_payment: true, requires_pci_compliance: false },
};
const OPTIONS = {
  authenticate: (token) => token.startsWith("key") && { id: token },
  paymentHandlers: [CARDS],
};
const CREATE = {
  currency: "usd",
  capabilities: { extensions: [] },
  line_items: [{ id: "tea", quantity: 2 }],
};
const credential = { type: "spt", token: "spt_1", extra: [1] };
const PAY = { payment_data: { handler_id: "cards", instrument: { type: "card", credential } } };
const says = (code, members) => ({
  messages: [{ type: "error", code, content: "No.", severity: "recoverable", ...members }],
});

/** Every answer is held to ACP's schemas on the way. */
function seller({ acp, ...settings } = {}) {
  const made = shop(settings);
  const business = withAcp(made.business, { ...OPTIONS, ...acp });
  async function send(method, path, body, headers) {
    const usual = {
      authorization: "Bearer key",
      "api-version": "2026-04-17",
      "idempotency-key": crypto.randomUUID(),
    };
    const response = await business.fetch(
      requestTo(method, `/acp/checkout_sessions${path}`, body, { ...usual, ...headers }),
    );
    const answer = await response.json();
    expect((response.ok ? checkoutSession : acpError).validate(answer).issues).toBeUndefined();
    return { status: response.status, headers: Object.fromEntries(response.headers), body: answer };
  }
  return { ...made, business, send, post: (...given) => send("POST", ...given) };
}

describe("sessions", () => {
  test("a handler gets UCP, its caller, and the rest of the ACP request", async () => {
    const { post, handlers, exchanges } = seller();
    const created = await post(
      "",
      { ...CREATE, order_notes: "Ring" },
      { "request-id": "r1", "idempotency-key": "k" },
    );
    expect(created).toMatchObject({
      status: 201,
      headers: { "request-id": "r1", "idempotency-key": "k" },
      body: { status: "ready_for_payment", capabilities: { payment: { handlers: [CARDS] } } },
    });
    const [body, context] = handlers.createCheckout.mock.calls[0];
    expect(body).toEqual({
      line_items: [{ item: { id: "tea" }, quantity: 2 }],
      context: { currency: "USD" },
    });
    expect([context.principal, context.platform.profileUrl, acpRequestOf(context).order_notes]).toEqual([
      { id: "key" },
      "acp:key",
      "Ring",
    ]);
    expect(exchanges).toMatchObject([
      { transport: "acp", status: 201, losses: [{ path: ["capabilities"] }, { path: ["order_notes"] }] },
    ]);
  });

  test("a buyer is saved before the token is charged", async () => {
    const { post, handlers } = seller();
    const buyer = { email: "a@b.example" };
    expect((await post("/c%201/complete", { ...PAY, buyer })).body.order).toMatchObject({
      checkout_session_id: "c 1",
    });
    expect(handlers.updateCheckout.mock.calls[0].slice(0, 2)).toMatchObject([
      "c 1",
      { buyer, line_items: [{ id: "1", quantity: 2 }] },
    ]);
    expect(handlers.completeCheckout.mock.calls[0][1].payment.instruments[0].credential).toEqual(credential);
  });

  const dearer = ["subtotal", "total"].map((type) => ({ type, amount: 9 }));
  const weighed = (id) => {
    const made = checkout(id);
    return {
      ...made,
      line_items: made.line_items.map((line) => ({
        ...line,
        item: { ...line.item, quantity_unit: { unit: "GRM", display_text: "g" } },
      })),
    };
  };
  test.each([
    [
      "a buyer changes the total",
      { updateCheckout: (id) => ({ ...checkout(id), totals: dearer }) },
      400,
      "price_change",
    ],
    ["ACP cannot show the checkout", { getCheckout: weighed }, 400, "unsupported"],
    ["it is canceled", { getCheckout: (id) => checkout(id, "canceled") }, 400, "session_closed"],
    ["it is already paid", { getCheckout: (id) => checkout(id, "completed") }, 200, undefined],
    ["it is being paid", { getCheckout: (id) => checkout(id, "complete_in_progress") }, 200, undefined],
  ])("nothing is charged if %s", async (_, changed, status, code) => {
    const { post, handlers } = seller({ handlers: changed, checkResponses: false });
    const answer = await post("/c/complete", { ...PAY, buyer: { email: "a@b.example" } });
    expect([answer.status, answer.body.code, handlers.completeCheckout.mock.calls]).toEqual([
      status,
      code,
      [],
    ]);
  });

  test("a decline is an error, since ACP's 200 promises an order", async () => {
    const declined = (id) => ({
      ...checkout(id),
      ...says("payment_failed", { path: "$.payment.instruments[0]" }),
    });
    expect(await seller({ handlers: { completeCheckout: declined } }).post("/c/complete", PAY)).toMatchObject(
      {
        status: 402,
        body: { type: "processing_error", code: "payment_declined", param: "$.payment_data.instrument" },
      },
    );
  });

  test("handlers of 2026-04-08 serve it too", async () => {
    const { post } = seller({ services: aprilServices, extensions: [] });
    const answers = [
      await post("", CREATE),
      await post("/c", { line_items: [{ id: "tea" }] }),
      await post("/c/complete", PAY),
      await post("/c/cancel"),
    ];
    expect(answers.map(({ body }) => body.status)).toEqual([
      "ready_for_payment",
      "ready_for_payment",
      "completed",
      "canceled",
    ]);
  });

  const deep = `{"metadata":${'{"a":'.repeat(5000)}1${"}".repeat(5001)}`;
  test.each([
    ["POST", "", CREATE, { authorization: undefined }, 401, { code: "unauthorized" }],
    ["GET", "/c", undefined, { authorization: "Bearer other" }, 401, { code: "unauthorized" }],
    [
      "POST",
      "",
      CREATE,
      { "api-version": undefined },
      400,
      { code: "missing_api_version", supported_versions: ["2026-04-17"] },
    ],
    ["POST", "", CREATE, { "api-version": "2025-09-29" }, 400, { code: "unsupported_api_version" }],
    [
      "POST",
      "/c/cancel",
      undefined,
      { "idempotency-key": undefined },
      400,
      { code: "idempotency_key_required" },
    ],
    ["POST", "", CREATE, { "idempotency-key": "k".repeat(256) }, 400, { code: "invalid" }],
    ["POST", "", CREATE, { timestamp: "2020-01-01T00:00:00Z" }, 401, { code: "invalid_timestamp" }],
    ["POST", "", "{", {}, 400, { code: "invalid_json" }],
    ["POST", "", deep, {}, 400, { code: "invalid" }],
    ["POST", "", undefined, {}, 400, { code: "missing" }],
    ["POST", "", { currency: "usd" }, {}, 400, { code: "missing", param: "$.line_items" }],
    [
      "POST",
      "",
      { ...CREATE, line_items: [{ id: "tea", quantity: 0 }] },
      {},
      400,
      { param: "$.line_items[0].quantity" },
    ],
    [
      "POST",
      "",
      { ...CREATE, line_items: [{ id: "tea", quantity: 1e20 }] },
      {},
      400,
      { param: "$.line_items[0].quantity" },
    ],
    ["GET", "/absent", undefined, {}, 404, { code: "not_found" }],
    ["POST", "/absent/complete", PAY, {}, 404, { code: "not_found" }],
    ["PUT", "/c", {}, {}, 405, { code: "method_not_allowed" }],
  ])("a bad request changes nothing: %#", async (method, path, body, headers, status, wanted) => {
    const { send, handlers } = seller();
    expect(await send(method, path, body, headers)).toMatchObject({
      status,
      body: { type: "invalid_request", ...wanted },
    });
    const { getCheckout: _, ...changing } = handlers;
    expect(Object.values(changing).flatMap(({ mock }) => mock.calls)).toEqual([]);
  });

  test("a hook can limit the rate", async () => {
    const authenticate = () =>
      Promise.reject(new ProtocolError("rate_limited", "Slow down.", { retryAfter: 7 }));
    expect(await seller({ acp: { authenticate } }).post("", CREATE)).toMatchObject({
      status: 429,
      headers: { "retry-after": "7" },
    });
  });
});

describe("idempotency", () => {
  const keyed = { "idempotency-key": "k" };

  test("a key holds for one agent, one path and one meaning", async () => {
    const { post, handlers } = seller();
    const first = await post("", CREATE, keyed);
    const respelt = JSON.stringify(Object.fromEntries(Object.entries(CREATE).reverse()), null, 2).replace(
      ": 2",
      ": 2.0",
    );
    expect(await post("", respelt, keyed)).toMatchObject({
      status: 201,
      body: first.body,
      headers: { "idempotent-replayed": "true" },
    });
    expect(await post("", { ...CREATE, currency: "eur" }, keyed)).toMatchObject({
      status: 422,
      body: { code: "idempotency_conflict" },
    });
    expect((await post("", CREATE, { ...keyed, authorization: "Bearer key2" })).body.id).not.toBe(
      first.body.id,
    );
    await Promise.all(["a", "b"].map((id) => post(`/${id}/complete`, PAY, keyed)));
    expect(
      new Set(handlers.completeCheckout.mock.calls.map(([, , context]) => context.idempotencyKey)).size,
    ).toBe(2);
  });

  test("a duplicate in flight is told to wait", async () => {
    let finish = (_) => {};
    const createCheckout = vi.fn(() => new Promise((resolve) => (finish = resolve)));
    const { post } = seller({ handlers: { createCheckout } });
    const first = post("", CREATE, keyed);
    await vi.waitFor(() => expect(createCheckout).toHaveBeenCalled());
    expect(await post("", CREATE, keyed)).toMatchObject({
      status: 409,
      headers: { "retry-after": "1" },
      body: { code: "idempotency_in_flight" },
    });
    finish(checkout("c"));
    expect((await first).status).toBe(201);
  });

  test("a 500 hides its cause and is not stored", async () => {
    const { post, handlers, onError } = seller();
    handlers.completeCheckout.mockRejectedValueOnce(new Error("secret"));
    const failed = await post("/c/complete", PAY, keyed);
    expect([failed.status, failed.body.message.includes("secret"), onError.mock.calls.length]).toEqual([
      500,
      false,
      1,
    ]);
    expect((await post("/c/complete", PAY, keyed)).body.status).toBe("completed");
    const [one, two] = handlers.completeCheckout.mock.calls.map(([, , context]) => context.idempotencyKey);
    expect(one).toBe(two);
  });
});

const mac = (secret, text, encoding) => createHmac("sha256", secret).update(text).digest(encoding);

describe("signatures", () => {
  const sent = '{ "line_items": [{"id": "tea"}], "currency": "usd" }';
  const canonical = '{"currency":"usd","line_items":[{"id":"tea"}]}';
  test.each([
    [mac("old", sent, "base64"), 201],
    [mac("new", canonical, "base64url"), 201],
    [mac("other", sent, "base64"), 401],
    [mac("new", sent.replace("tea", "pot"), "base64"), 401],
    ["*", 401],
    [undefined, 401],
  ])("%s answers %i", async (signature, status) => {
    const headers = { signature, timestamp: new Date().toISOString() };
    expect((await seller({ acp: { signature: ["new", "old"] } }).post("", sent, headers)).status).toBe(
      status,
    );
  });

  test("a check of the business's own decides, once there is a timestamp", async () => {
    const { post } = seller({ acp: { signature: ({ signature, principal }) => signature === principal.id } });
    const timestamp = new Date().toISOString();
    const tries = [{ signature: "key", timestamp }, { signature: "no", timestamp }, { signature: "key" }];
    expect(await Promise.all(tries.map(async (headers) => (await post("", CREATE, headers)).status))).toEqual(
      [201, 401, 401],
    );
  });
});

test("an order event is signed, and retried until it is taken", async () => {
  const received = [];
  const receive = async (request) => {
    received.push([request.headers.get("merchant-signature"), await request.text()]);
    return new Response(null, { status: received.length === 1 ? 503 : 200 });
  };
  const { business } = seller({ hosted: { [HOOK]: receive } });
  const options = { url: HOOK, secret: "s", type: "order_create", retryDelaysMs: [1] };
  expect(await business.sendAcpOrderEvent(order("o1"), options)).toMatchObject({
    ok: true,
    attempts: 2,
    losses: [],
  });
  const [header, body] = received[1];
  const [, time, signature] = /^t=(\d+),v1=(.*)$/.exec(header);
  expect(signature).toBe(mac("s", `${time}.${body}`, "hex"));
  expect(webhookEvent.validate(JSON.parse(body)).value).toMatchObject({
    type: "order_create",
    data: { id: "o1", status: "confirmed" },
  });
  await expect(business.sendAcpOrderEvent({ id: "o2" }, options)).rejects.toThrow(/checkout_session_id/);
});

test.each([
  [{ authenticate: undefined }, /authenticate/],
  [{ paymentHandlers: [{ id: "cards" }] }, /psp/],
  [{ paymentHandlers: [{ ...CARDS, id: "other" }] }, /"other"/],
  [{ signature: undefined }, /Leave it out/],
  [{ signature: "" }, /Leave it out/],
  [{ path: "acp" }, /path/],
])("options that cannot work are refused at once: %#", (acp, message) => {
  expect(() => seller({ acp })).toThrow(message);
});

test("only the subpath loads ACP", async () => {
  const acpFilesOf = async (entry) => {
    const options = {
      bundle: true,
      write: false,
      metafile: true,
      platform: "node",
      format: "esm",
      treeShaking: false,
    };
    const { metafile } = await build({
      ...options,
      entryPoints: [join(import.meta.dirname, entry)],
      conditions: ["ucp-source"],
    });
    return Object.keys(metafile.inputs).filter((file) => /\bacp\b/.test(file));
  };
  expect(await acpFilesOf("../index.ts")).toEqual([]);
  expect(await acpFilesOf("../acp.ts")).not.toEqual([]);
});

describe("what the buyer did not allow", () => {
  const outcome_details = {
    three_ds_cryptogram: "AAAA",
    electronic_commerce_indicator: "05",
    transaction_id: "t1",
    version: "2.2.0",
  };
  async function completing(body) {
    const { post, handlers } = seller();
    const { id } = (await post("", CREATE)).body;
    return { ...(await post(`/${id}/complete`, body)), handlers };
  }

  test.each("abandoned canceled denied internal_error not_supported processing_error rejected".split(" "))(
    "an authentication that ended as %s reaches no handler that writes",
    async (outcome) => {
      const buyer = { email: "new@buyer.example" };
      for (const authentication_result of [{ outcome }, { outcome, outcome_details }]) {
        const { status, body, handlers } = await completing({ ...PAY, buyer, authentication_result });
        expect([status, body.code, body.param]).toEqual([
          402,
          "payment_declined",
          "$.authentication_result.outcome",
        ]);
        expect(handlers.completeCheckout).not.toHaveBeenCalled();
        expect(handlers.updateCheckout).not.toHaveBeenCalled();
      }
    },
  );

  test.each(["authenticated", "attempt_acknowledged", "informational"])(
    "%s pays, with its proof",
    async (outcome) => {
      const authentication_result = { outcome, outcome_details };
      const { body, handlers } = await completing({ ...PAY, authentication_result });
      expect(body.status).toBe("completed");
      expect(acpRequestOf(handlers.completeCheckout.mock.calls[0].at(-1))).toMatchObject({
        authentication_result,
      });
    },
  );

  test("a payment that is due later is not taken now", async () => {
    const payment_data = { ...PAY.payment_data, due_date: "2099-01-01T00:00:00Z" };
    const { status, body, handlers } = await completing({ payment_data });
    expect([status, body.param]).toEqual([400, "$.payment_data.due_date"]);
    expect(handlers.completeCheckout).not.toHaveBeenCalled();
  });
});
