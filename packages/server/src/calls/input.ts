import { convert } from "@ucp/convert";
import type { Checked } from "@ucp/standalone/services/api";
import type { Offer } from "../offer/offer.js";
import type { Release } from "../offer/releases.js";
import type { Agreement } from "./agreement.js";
import type { Call, Input } from "./call.js";

/** Checks a request in the platform's release, and gives it in the handlers'. */
export function readInput({ own }: Offer, agreement: Agreement, call: Call): Checked<Input> {
  const { release, negotiated, active } = agreement;
  const { operation, exchange, bodyPath } = call;
  if (release === own || !release.defines(operation)) return readIn(own, active, call, call.body);
  const sent = readIn(release, negotiated, call, call.body);
  if (!sent.ok || sent.value.body === undefined) return sent;
  const [id] = Object.values(sent.value.ids);
  const converted = convert(sent.value.body, {
    from: release.version,
    to: own.version,
    operation: operation.name,
    direction: "request",
    id: typeof id === "string" ? id : undefined,
  });
  if (!converted.ok) {
    return {
      ok: false,
      issues: converted.issues.map((one) => ({ ...one, path: [...bodyPath, ...one.path] })),
    };
  }
  if (converted.losses.length > 0) exchange.losses = converted.losses;
  // What the platform's release does not know passed it unchecked, and a handler's types promise otherwise.
  return readIn(own, active, call, converted.value);
}

/** Every extension's fields are checked, as the handler's types have them. Only an active one's are required. */
function readIn(release: Release, active: object, call: Call, body: unknown): Checked<Input> {
  const result = call.read(release.bindings, body);
  const depth = call.bodyPath.length + 1;
  if (result.ok || result.issues.some(({ code, path }) => code !== "required" || path.length > depth)) {
    return result;
  }
  return call.read(release.bindingsWith(active, "request"), body);
}
