import createClient from "openapi-fetch";
import type { components, paths } from "./generated/client.js";

type CreateRequest = components["schemas"]["CheckoutCreateRequest"];

const headers = () => ({
  "UCP-Agent": 'profile="https://platform.example/.well-known/ucp"',
  "Idempotency-Key": crypto.randomUUID(),
  "Request-Id": crypto.randomUUID(),
});

/** Buys tea with a stock client, whose types openapi-typescript made from the exported document. */
export async function buyTea(baseUrl: string, fetch?: (request: Request) => Promise<Response>) {
  const client = createClient<paths>({ baseUrl, fetch });
  const body: CreateRequest = {
    line_items: [{ item: { id: "tea" }, quantity: 2 }],
    discounts: { codes: ["SPRING"] },
  };
  const created = await client.POST("/checkout-sessions", { params: { header: headers() }, body });
  if (!created.data || !("id" in created.data)) throw new Error("The checkout was refused.");
  const completed = await client.POST("/checkout-sessions/{id}/complete", {
    params: { header: headers(), path: { id: created.data.id } },
    body: { payment: { instruments: [{ id: "card-1", handler_id: "test", type: "card" }] } },
  });
  return completed.data;
}
