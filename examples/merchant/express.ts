import type { Business } from "@ucp/server";
import { toNodeHandler } from "@ucp/server/node";
import express, { type Express } from "express";

export function expressApp(business: Business): Express {
  const app = express();
  // Before any body parser, because signatures cover the bytes as they were sent.
  app.use(toNodeHandler(business));
  app.use(express.json());
  app.get("/", (_, response) => response.send("The rest of the site"));
  return app;
}
