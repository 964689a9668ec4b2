import type { Check } from "../check.js";
import { catalogChecks } from "./catalog.js";
import { errorChecks } from "./errors.js";
import { idempotencyChecks } from "./idempotency.js";
import { lifecycleChecks } from "./lifecycle.js";
import { mcpChecks } from "./mcp.js";
import { negotiationChecks } from "./negotiation.js";
import { orderChecks } from "./orders.js";
import { platformChecks } from "./platform.js";
import { profileChecks } from "./profile.js";
import { responseChecks } from "./responses.js";
import { signatureChecks } from "./signatures.js";
import { stateChecks } from "./state.js";

/** Causes come before their effects, because the first check to blame a place keeps it. */
export const CHECKS: readonly Check[] = [
  ...profileChecks,
  ...responseChecks,
  ...mcpChecks,
  ...negotiationChecks,
  ...idempotencyChecks,
  ...catalogChecks,
  ...lifecycleChecks,
  ...stateChecks,
  ...errorChecks,
  ...orderChecks,
  ...signatureChecks,
  ...platformChecks,
];
