import { describe, expect, test } from "vitest";
import { sample } from "../index.js";
import { amountOf, card, codesOf, lines, visitMock } from "./platform.test-util.js";

const shipTo = (address, more = {}) => ({
  fulfillment: { methods: [{ type: "shipping", line_item_ids: [], destinations: [address], ...more }] },
});

// The server holds each of these responses to its schema and the rules.
describe.each(["2026-08-25", "2026-04-08"])("at %s", (release) => {
  test("tea is bought with no address, and becomes an order", async () => {
    const { create, complete, call, send } = await visitMock({ release });
    const checkout = await create({ ...lines("tea"), discounts: { codes: ["10off", "NOPE"] } });
    expect(checkout).toMatchObject({ ucp: { version: release }, status: "ready_for_complete" });
    expect(["discount", "tax", "total"].map((type) => amountOf(checkout, type))).toEqual([-120, 86, 1166]);
    expect(codesOf(checkout)).toEqual(["discount_code_invalid"]);
    expect(Object.values(checkout.ucp.payment_handlers).flat()).toMatchObject([
      { id: "mock_payment_handler" },
    ]);

    expect(codesOf(await complete(checkout, card("fail_token")))).toContain("payment_failed");
    expect(codesOf(await complete(checkout, card("success_token", "other")))).toContain("payment_failed");
    const done = await complete(checkout);
    expect(done.status).toBe("completed");
    expect(JSON.stringify(done)).not.toContain("success_token");
    expect(await call("GET", `/orders/${done.order.id}`)).toMatchObject({
      checkout_id: done.id,
      totals: done.totals,
    });
    expect((await send("POST", `/checkout-sessions/${done.id}/cancel`)).status).toBe(409);
    const stranger = { "ucp-agent": 'profile="https://other.example/"' };
    expect(codesOf(await call("GET", `/orders/${done.order.id}`, undefined, stranger))).toEqual([
      "not_found",
    ]);
  });

  test("a teapot needs an address or pickup", async () => {
    const { create, update, complete, call } = await visitMock({ release });
    const teapot = { ...lines("teapot"), discounts: { codes: ["TEAPOT20"] } };
    const checkout = await create(teapot);
    expect([amountOf(checkout, "items_discount"), (await complete(checkout)).status]).toEqual([
      -760,
      "incomplete",
    ]);
    const far = await update(checkout, { ...teapot, ...shipTo({ address_country: "AQ" }) });
    expect(codesOf(far)).toEqual(["address_undeliverable"]);
    const groups = [{ id: "group_1", selected_option_id: "express" }];
    const shipped = await update(checkout, { ...teapot, ...shipTo({ address_country: "US" }, { groups }) });
    expect([shipped.status, amountOf(shipped, "fulfillment")]).toEqual(["ready_for_complete", 1500]);
    const rejected = await update(checkout, {
      ...lines("kettle"),
      ...shipTo({}, { selected_destination_id: "x" }),
    });
    expect([rejected.totals, rejected.messages[0].path]).toEqual([
      shipped.totals,
      "$.fulfillment.methods[0].selected_destination_id",
    ]);
    expect(await call("GET", `/checkout-sessions/${checkout.id}`)).toEqual(shipped);
    const collected = await update(checkout, {
      ...teapot,
      fulfillment: { methods: [{ type: "pickup", line_item_ids: [] }] },
    });
    expect(collected.fulfillment.methods[0].destinations[0].name).toBe("The Tea Shop");
    expect((await complete(checkout)).status).toBe("completed");
  });

  test("stock runs out", async () => {
    const { create, complete } = await visitMock({ release });
    expect(await create(lines("sold_out"))).toMatchObject({
      ucp: { status: "error" },
      messages: [{ code: "out_of_stock" }],
    });
    const partial = await create(lines("tea", "nothing"));
    expect([partial.line_items.length, codesOf(partial)]).toEqual([1, ["item_unavailable"]]);
    expect((await complete(partial)).status).toBe("incomplete");
    const caddies = {
      line_items: [{ item: { id: "caddy" }, quantity: 5 }],
      ...shipTo({ address_country: "US" }),
    };
    const [first, second] = [await create(caddies), await create(caddies)];
    expect([first.line_items[0].quantity, codesOf(first)]).toEqual([3, ["quantity_adjusted"]]);
    expect((await complete(first)).status).toBe("completed");
    expect(codesOf(await complete(second))).toContain("out_of_stock");
  });

  test("a cart becomes one checkout, with its codes", async () => {
    const { call, create } = await visitMock({ release });
    const { id } = await call("POST", "/carts", lines("assam"));
    await call("PUT", `/carts/${id}`, { id, ...lines("tea"), discounts: { codes: ["FIVE"] } });
    const checkout = await create({ ...lines("kettle"), cart_id: id });
    expect([checkout.line_items[0].item.id, amountOf(checkout, "discount")]).toEqual(["tea", -500]);
    expect((await create({ ...lines("kettle"), cart_id: id })).id).toBe(checkout.id);
    await call("POST", `/carts/${id}/cancel`);
    expect(codesOf(await call("GET", `/carts/${id}`))).toEqual(["not_found"]);
  });

  test("the catalog pages, filters, correlates and relaxes", async () => {
    const { call, send } = await visitMock({ release });
    const first = await call("POST", "/catalog/search", { query: "*" });
    const second = await call("POST", "/catalog/search", { query: "*", pagination: first.pagination });
    expect([first.products.length, second.products.length, second.pagination.has_next_page]).toEqual([
      10,
      2,
      false,
    ]);
    const cheap = await call("POST", "/catalog/search", {
      filters: { categories: ["Teaware"], price: { max: 1000 } },
    });
    expect(cheap.products.map(({ id }) => id)).toEqual(["strainer"]);
    expect((await send("POST", "/catalog/search", {})).status).toBe(400);

    const { products } = await call("POST", "/catalog/lookup", {
      ids: ["cup", "cup_white_small", "cup", "x"],
    });
    expect(products.map(({ variants }) => variants[0].inputs.map(({ match }) => match))).toEqual([
      ["featured", "exact"],
    ]);
    const selected = [
      { name: "Color", label: "Blue" },
      { name: "Size", label: "Large" },
    ];
    const { product } = await call("POST", "/catalog/product", {
      id: "cup",
      selected,
      preferences: ["Size", "Color"],
    });
    expect([product.selected, product.variants[0].id]).toEqual([[selected[1]], "cup_white_large"]);
  });

  test("sampled requests never make it fail", async () => {
    const { send, create, log } = await visitMock({ release });
    for (let seed = 0; seed < 15; seed++) {
      const options = { seed, release, with: ["discount", "fulfillment", "buyer_consent"] };
      const set = { "line_items[0].item.id": seed % 2 ? "tea" : "teapot" };
      const { id } = await create(sample("CheckoutCreateRequest", { ...options, set }));
      await send("PUT", `/checkout-sessions/${id}`, sample("CheckoutUpdateRequest", { ...options, set }));
      await send("POST", `/checkout-sessions/${id}/complete`, sample("CheckoutCompleteRequest", options));
    }
    expect(log.filter((line) => !line.startsWith("20"))).toEqual([]);
  });
});
