import { describe, expect, test } from "vitest";
import { runCli } from "../support/run-cli.test-util.js";

async function validate(payload, ...flags) {
  const stdin = typeof payload === "string" ? payload : JSON.stringify(payload);
  const { code, stdout, stderr } = await runCli(["validate", ...flags], { stdin });
  return [code, stdout + stderr];
}
const outcome = (code, text) => [code, expect.stringContaining(text)];
const rpc = (members) => ({ jsonrpc: "2.0", id: 1, ...members });

describe("a tool's result that declares no capabilities", () => {
  const totals = ["subtotal", "total"].map((type) => ({ type, amount: 0 }));
  const cart = {
    ucp: { version: "2026-04-08", payment_handlers: {} },
    id: "c",
    currency: "EUR",
    line_items: [],
    totals,
  };
  const checkout = { ...cart, status: "incomplete", links: [] };

  test.each([
    [cart, 0, "create_cart"],
    [checkout, 0, "create_checkout"],
    [{ ...checkout, status: "paid" }, 1, "/structuredContent/status"],
    [{ ...checkout, links: undefined }, 1, "/structuredContent/links"],
  ])("is told by its fields: %#", async (structuredContent, code, text) => {
    expect(await validate(rpc({ result: { structuredContent } }))).toEqual(outcome(code, text));
  });
});

describe("MCP's own messages", () => {
  test.each([
    rpc({ method: "ping" }),
    rpc({ method: "initialize", params: { protocolVersion: "2025-11-25" } }),
    rpc({ id: undefined, method: "notifications/cancelled" }),
    rpc({ result: { tools: [] } }),
  ])("%j is passed over", async (message) => {
    expect(await validate(message)).toEqual(outcome(0, "Passed over: <stdin>"));
  });

  test.each([
    rpc({ method: "get_chekout" }),
    rpc({ method: "tools/cal" }),
    rpc({ method: "tools/call", params: { name: "ping" } }),
    rpc({ jsonrpc: "1.0", method: "ping" }),
  ])("%j still fails", async (message) => expect((await validate(message))[0]).toBe(1));

  test("are counted apart in a stream", async () => {
    const events = ["ping", "tools/list", "nope"].map(
      (method) => `data: ${JSON.stringify(rpc({ method }))}\n\n`,
    );
    expect(await validate(events.join(""))).toEqual(outcome(1, "0 valid, 1 invalid, 2 passed over"));
  });
});

test.each([
  [{ code: "key_not_found", content: "No such key." }, [], 0, "as REST protocol error"],
  [
    { code: "forbidden", content: "No." },
    ["--capability", "cart", "--response"],
    0,
    "as REST protocol error",
  ],
  [{ code: "forbidden", content: "No.", continue_url: "a b" }, [], 1, "/continue_url"],
  [{ code: 403, message: "No." }, [], 1, '"content"'],
  [{ code: "forbidden", content: "No." }, ["--capability", "cart", "--op", "create"], 1, "line_items"],
  [{ type: "error", code: "forbidden", content: "No." }, [], 2, "Cannot infer"],
])("the error body %j with %j", async (body, flags, code, text) => {
  expect(await validate(body, ...flags)).toEqual(outcome(code, text));
});

describe("the body that a release's service sends", () => {
  const card = { id: "i", handler_id: "h", type: "card", brand: "visa", last_digits: "1881" };
  const complete = (body, release) =>
    validate(body, "--op", "complete", "--capability", "checkout", "--release", release);

  test("is accepted and checked", async () => {
    expect(await complete({ payment_data: card }, "2026-01-11")).toEqual(outcome(0, "Valid"));
    expect(await complete({ payment_data: card, risk_signals: 1 }, "2026-01-11")).toEqual(
      outcome(1, "/risk_signals"),
    );
  });

  test("does not stand in for another release's, or for a faulty checkout", async () => {
    expect(await complete({ payment_data: card }, "2026-04-08")).toEqual(outcome(1, '"payment"'));
    const checkout = { id: "c", line_items: [], status: "incomplete", totals: [], links: [] };
    expect(await complete(checkout, "2026-01-11")).toEqual(outcome(1, '"currency"'));
  });
});
