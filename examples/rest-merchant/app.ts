import { discount } from "@ucp/validators/2026-08-25";
import { isBusinessError, rest } from "@ucp/validators/2026-08-25/services";
import { Hono } from "hono";
import { Shop } from "./shop.js";

const { guard } = rest.with(discount).withOptions({ errata: true, omitted: "strip" });

export function createApp(shop: Shop = new Shop()): Hono {
  return new Hono()
    .post("/checkout-sessions", async (c) => {
      const input = await guard("create_checkout", c.req.raw);
      if (!input.ok) return input.response;
      const outcome = shop.create(input.value.body);
      return c.json(outcome, isBusinessError(outcome) ? 200 : 201);
    })
    .get("/checkout-sessions/:id", async (c) => {
      const input = await guard("get_checkout", c.req.raw);
      return input.ok ? c.json(shop.get(input.value.path.id)) : input.response;
    })
    .put("/checkout-sessions/:id", async (c) => {
      const input = await guard("update_checkout", c.req.raw);
      return input.ok ? c.json(shop.update(input.value.path.id, input.value.body)) : input.response;
    })
    .post("/checkout-sessions/:id/complete", async (c) => {
      const input = await guard("complete_checkout", c.req.raw);
      return input.ok ? c.json(shop.complete(input.value.path.id, input.value.body)) : input.response;
    })
    .post("/checkout-sessions/:id/cancel", async (c) => {
      const input = await guard("cancel_checkout", c.req.raw);
      return input.ok ? c.json(shop.cancel(input.value.path.id)) : input.response;
    });
}
