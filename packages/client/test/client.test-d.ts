import { connect, pages, verifyWebhook } from "@ucp/client";

const shop = await connect("https://shop.example", { profileUrl: "https://agent.example/p" });
const line_items = [{ item: { id: "tea" }, quantity: 1 }];

const created = await shop.createCheckout({
  line_items,
  discounts: { codes: ["A"] },
  buyer: { email: "a@b.c" },
});
if (created.ok) {
  const id: string = created.value.id;
  const codes: string[] | undefined = created.value.discounts?.codes;
  const credential = { type: "token", token: "t" };
  await shop.completeCheckout(id, {
    payment: { instruments: [{ id: "i", handler_id: "h", type: "card", credential }] },
  });
  await shop.updateCheckout(id, {
    line_items,
    discounts: { codes },
    fulfillment: { methods: [{ type: "shipping", line_item_ids: ["l"] }] },
  });
  await shop.cancelCheckout(id, { idempotencyKey: "k" });
} else if (created.error.kind === "protocol") {
  created.error.retryAfter satisfies number | undefined;
} else if (created.error.kind === "network") {
  // @ts-expect-error No answer came, so there is no status.
  created.error.status;
}

// @ts-expect-error A result must be narrowed first.
created.value;
// @ts-expect-error A misspelt field.
await shop.createCheckout({ line_items, byer: {} });
// @ts-expect-error A misspelt field, deeper down.
await shop.createCheckout({ line_items, buyer: { email: "a@b.c", frist_name: "A" } });
// @ts-expect-error A misspelt field of an extension.
await shop.createCheckout({ line_items, discounts: { code: ["A"] } });
// @ts-expect-error A missing field.
await shop.createCheckout({});
// @ts-expect-error The id comes first.
await shop.updateCheckout({ line_items });
// @ts-expect-error A payment handler serves this, not a business.
shop.tokenize;
// @ts-expect-error A permalink is for a browser.
shop.resolvePermalink;
// @ts-expect-error No such method.
shop.supports("createChekout");

for await (const page of pages(shop.searchCatalog, { query: "tea" })) {
  if (page.ok) page.value.products[0]?.title satisfies string | undefined;
}

const event = await verifyWebhook(new Request(""), { business: "https://shop.example" });
if (event.ok) event.value.checkout_id satisfies string;
