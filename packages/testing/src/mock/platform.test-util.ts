import { onTestFinished } from "vitest";
import { createMock } from "./mock.js";

export const AGENT = "https://agent.example/profile.json";

export const lines = (...ids) => ({ line_items: ids.map((id) => ({ item: { id }, quantity: 1 })) });
export const amountOf = ({ totals }, type) => totals.find((entry) => entry.type === type)?.amount;
export const codesOf = ({ messages = [] }) => messages.map(({ code }) => code);

export function card(token = "success_token", handler_id = "mock_payment_handler") {
  return {
    payment: {
      instruments: [{ id: "card_1", handler_id, type: "card", credential: { type: "token", token } }],
    },
  };
}

/** A mock, and plain REST calls to it, so that a test sees the wire. */
export async function visitMock(options = {}, agent = AGENT) {
  const log = [];
  const fetch = (url) => {
    throw new Error(`The mock fetched ${url}.`);
  };
  const mock = await createMock({ log: (line) => log.push(line), fetch, ...options });
  onTestFinished(mock.close);
  const send = (method, path, body, headers = {}) =>
    mock.fetch(`${mock.url}/ucp${path}`, {
      method,
      body: body && JSON.stringify(body),
      headers: {
        "content-type": "application/json",
        "ucp-agent": `profile="${agent}"`,
        "idempotency-key": crypto.randomUUID(),
        ...headers,
      },
    });
  const call = async (...args) => (await send(...args)).json();
  const create = (body, headers) => call("POST", "/checkout-sessions", body, headers);
  const update = ({ id }, body) => call("PUT", `/checkout-sessions/${id}`, body);
  const complete = ({ id }, body = card(), headers) =>
    call("POST", `/checkout-sessions/${id}/complete`, body, headers);
  return { mock, log, send, call, create, update, complete };
}
