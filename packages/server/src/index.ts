export { businessError } from "@ucp/validators/2026-08-25/services";
export { type Business, createBusiness } from "./business.js";
export type { Context, Exchange, Platform } from "./context.js";
export type { WithoutUcp } from "./handlers.js";
export { memoryStore } from "./idempotency/memory-store.js";
export type { IdempotencyStore } from "./idempotency/store.js";
export type { BusinessOptions, Handlers } from "./options.js";
export { ProtocolError } from "./protocol-error.js";
export type { Delivery, OrderEventOptions } from "./webhooks.js";
