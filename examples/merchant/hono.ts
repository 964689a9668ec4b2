import type { Business } from "@ucp/server";
import { Hono } from "hono";

export function honoApp(business: Business): Hono {
  return new Hono()
    .use((c, next) => (business.serves(c.req.path) ? business.fetch(c.req.raw) : next()))
    .get("/", (c) => c.text("The rest of the site"));
}
