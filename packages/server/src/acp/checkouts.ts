import { convert } from "@ucp/convert";
import { DISCOUNT, FULFILLMENT } from "@ucp/convert/internal/acp/acp-step";
import { acpParamAt } from "@ucp/convert/internal/acp/paths";
import type { Issue } from "@ucp/protocol/json/issue";
import type { JsonObject } from "@ucp/protocol/json/value";
import { isBusinessError } from "@ucp/standalone/services/messages";
import { Agreement } from "../calls/agreement.js";
import type { Dispatcher } from "../calls/dispatcher.js";
import type { Exchange, Identified } from "../context.js";
import type { Operation } from "../offer/operations.js";
import { describeIssues, INTERNAL_ERROR, ProtocolError } from "../protocol-error.js";
import { AcpError, errorIn } from "./errors.js";

/** The release that the mapping is written for. */
export const MAPPED = "2026-08-25";
const CHECKOUT = "dev.ucp.shopping.checkout";

export type Verb = "create" | "get" | "update" | "complete" | "cancel";

/** One ACP request, which may take several of the handlers. */
export interface Visit {
  readonly exchange: Exchange;
  readonly principal: Identified;
  readonly id: string | undefined;
  readonly idempotencyKey: string | undefined;
}

export function noteLosses(exchange: Exchange, losses: readonly Issue[]): void {
  if (losses.length > 0) exchange.losses = [...(exchange.losses ?? []), ...losses];
}

/** The business's checkout handlers, as a platform of 2026-08-25 with only what ACP can express would see them. */
export class Checkouts {
  readonly #dispatcher: Dispatcher;
  readonly #agreement: Agreement;
  readonly #operations: ReadonlyMap<string, Operation>;

  constructor(dispatcher: Dispatcher) {
    const { offer } = dispatcher;
    const shared = Object.entries(offer.own.profile.ucp.capabilities).filter(([name]) =>
      [CHECKOUT, DISCOUNT, FULFILLMENT].includes(name),
    );
    this.#dispatcher = dispatcher;
    this.#agreement = new Agreement(offer, offer.own, Object.fromEntries(shared));
    this.#operations = new Map(offer.operations.map((one) => [one.name, one]));
    if (!this.#operations.has("create_checkout"))
      throw new TypeError(`To serve ACP, serve the capability "${CHECKOUT}".`);
    const probe = convert({ ucp: { version: offer.own.version } }, { to: MAPPED, operation: "error" });
    if (!probe.ok)
      throw new TypeError(`ACP cannot be served from handlers that are written for ${offer.own.version}.`);
  }

  get extensions(): ReadonlySet<string> {
    return this.#agreement.names;
  }

  /** Gives the checkout, and throws an error response as ACP's error. */
  async call(verb: Verb, visit: Visit, request?: JsonObject): Promise<JsonObject> {
    const { exchange, principal, id, idempotencyKey } = visit;
    const operation = this.#operations.get(`${verb}_checkout`) as Operation;
    const input = {
      ids: Object.fromEntries(operation.idNames.map((name) => [name, id])),
      query: {},
      body: request && this.#checked(operation, request, visit),
      idempotencyKey: verb === "get" ? undefined : idempotencyKey,
    };
    const platform = { profileUrl: `acp:${principal.id}`, profile: {}, keyId: undefined };
    const answer = await this.#dispatcher.run(
      operation,
      input,
      this.#agreement,
      { platform, principal },
      exchange,
    );
    if (answer.status >= 500) throw new ProtocolError("internal_error", INTERNAL_ERROR);
    const from = this.#agreement.release.version;
    const converted = convert(JSON.parse(answer.body), { from, to: MAPPED, operation: operation.name });
    if (!converted.ok)
      throw new Error(describeIssues(`The response cannot be put in ${MAPPED}.`, converted.issues));
    noteLosses(exchange, converted.losses);
    const response = converted.value as JsonObject;
    if (!isBusinessError(response)) return response;
    const statusOf = (code: string): number =>
      code === "not_found" && verb === "get" ? 404 : verb === "cancel" ? 405 : 400;
    throw errorIn(response, statusOf) ?? new AcpError(400, "invalid", "The seller refused this request.");
  }

  /** A handler's types promise a valid request, however it was made. */
  #checked({ name }: Operation, request: JsonObject, { exchange, id }: Visit): unknown {
    const { release, active } = this.#agreement;
    const converted = convert(request, {
      from: MAPPED,
      to: release.version,
      operation: name,
      direction: "request",
      id,
    });
    const checked =
      converted.ok &&
      release.bindingsWith(active, "request").rest.validateRequest(name, { body: converted.value });
    const inBody = (checked && !checked.ok ? checked.issues : []).filter(({ path }) => path[0] === "body");
    const [issue] = converted.ok
      ? inBody.map((one) => ({ ...one, path: one.path.slice(1) }))
      : converted.issues;
    if (converted.ok && !issue) {
      noteLosses(exchange, converted.losses);
      return converted.value;
    }
    throw new AcpError(400, "invalid", issue?.message ?? "", { param: acpParamAt(issue?.path ?? []).param });
  }
}
