export { type Client, connect } from "./connect.js";
export type { Business } from "./discovery/discover.js";
export { allowedDelegations, type EmbeddedParams, embeddedUrl, readEmbeddedUrl } from "./embedded.js";
export type { CallOptions, ConnectOptions } from "./options.js";
export { type CallError, ConnectError, type Outcome } from "./outcome.js";
export { pages } from "./pages.js";
export { type Tool, toolsOf } from "./tools.js";
export { verifyWebhook, type WebhookOptions, type WebhookOutcome } from "./webhooks.js";
