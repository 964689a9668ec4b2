import type { JsonObject } from "@ucp/protocol/json/value";
import { PROTOCOL_ERRORS } from "@ucp/protocol/messages/protocol-errors";
import { parseJsonBody } from "@ucp/standalone/services/body";
import { matchPath, segmentsOf } from "@ucp/standalone/services/routes";
import { rest as published } from "@ucp/validators/acp/2026-04-17/services";
import { sha256 } from "@ucp/wire/signatures/sha256";
import { type Dispatcher, refusalOf } from "../calls/dispatcher.js";
import type { Exchange, Identified } from "../context.js";
import { Idempotency } from "../idempotency/idempotency.js";
import type { StoredAnswer } from "../idempotency/record.js";
import { INTERNAL_ERROR, ProtocolError } from "../protocol-error.js";
import { readBody } from "../transports/body.js";
import type { Reply } from "../transports/reply.js";
import { authenticate, checkSignature, checkVersion } from "./agent.js";
import type { Verb } from "./checkouts.js";
import { AcpError, invalidBody } from "./errors.js";
import type { AcpOptions } from "./options.js";
import type { Sessions } from "./sessions.js";
import { canonicalJson } from "./signing.js";

type Name = (typeof published.operations)[number];

export interface Match {
  readonly name: Name;
  readonly method: string;
  readonly parameters: [string, string][];
}

/** The ACP body of each request that has reached the handlers. */
export const bodies = new WeakMap<Request, JsonObject>();

/** From an HTTP request to an operation on a session, and back. */
export class Endpoints {
  readonly #rest = published.withOptions({ errata: true });
  readonly #idempotency: Idempotency;

  constructor(
    private readonly dispatcher: Dispatcher,
    private readonly sessions: Sessions,
    private readonly options: AcpOptions,
    private readonly base: string,
  ) {
    // ACP answers a duplicate at once, where UCP has it wait for the first.
    this.#idempotency = new Idempotency({ ...dispatcher.offer.options.idempotency, waitMs: 1 });
  }

  /** The operations at a path, under any method. */
  match(path: string): Match[] {
    if (!path.startsWith(`${this.base}/`)) return [];
    const segments = segmentsOf(path.slice(this.base.length));
    return published.operations.flatMap((name) => {
      const { method, route = "" } = published.describe(name);
      const parameters = segmentsOf(route).length === segments.length && matchPath(route, segments);
      return parameters ? { name, method, parameters } : [];
    });
  }

  async answer(exchange: Exchange, matches: readonly Match[]): Promise<Reply> {
    try {
      const match = matches.find(({ method }) => method === exchange.request.method);
      if (match) return await this.#answer(exchange, match);
      const allow = matches.map(({ method }) => method).join(", ");
      throw new AcpError(405, "method_not_allowed", `This path takes ${allow}.`, {}, { allow });
    } catch (error) {
      return this.#refusal(error, exchange);
    }
  }

  async #answer(exchange: Exchange, { name, method, parameters }: Match): Promise<Reply> {
    const { request } = exchange;
    const { headers } = request;
    exchange.operation = name;
    const principal = await authenticate(this.options, request);
    checkVersion(headers);
    const bytes = await readBody(request, this.dispatcher.offer.options.maxBodyBytes);
    if ("status" in bytes) throw new AcpError(bytes.status, bytes.code, bytes.message);
    const parsed = bytes.length > 0 ? parseJsonBody(bytes, headers) : { value: undefined };
    const sent = "value" in parsed ? parsed.value : undefined;
    const canonical = sent === undefined ? "" : canonicalJson(sent);
    await checkSignature(this.options, headers, { body: bytes, canonical }, principal);
    const key = method === "POST" ? headers.get("idempotency-key") : undefined;
    if (key === null || key === "")
      throw new AcpError(400, "idempotency_key_required", "Send an Idempotency-Key with every POST.");
    if ("status" in parsed) throw new AcpError(parsed.status, parsed.code, parsed.message);
    if (canonical === undefined) throw new AcpError(400, "invalid", "The body is nested too deeply.");

    const checked = this.#rest.validateRequest(name, { path: parameters, headers, body: sent });
    if (!checked.ok) {
      exchange.issues = checked.issues;
      const outside = checked.issues.find(({ part }) => part !== "body");
      if (outside) throw new AcpError(400, "invalid", `${outside.path.at(-1)}: ${outside.message}`);
      throw invalidBody(checked.issues.map((one) => ({ ...one, path: one.path.slice(1) })));
    }
    const [body, id] = [(sent ?? {}) as JsonObject, parameters[0]?.[1]];
    bodies.set(request, body);
    if (key === undefined) return this.#run(name, exchange, principal, id, undefined, body);

    // A key holds only for one agent and one path, so handlers get one that is safe to give a payment provider.
    const scoped = await sha256(JSON.stringify(["acp", principal.id, name, id, key]));
    const attempt = await this.#idempotency.once(
      scoped,
      await sha256(canonical),
      () => this.#run(name, exchange, principal, id, scoped, body),
      (error) => this.dispatcher.report(error, exchange),
    );
    if (attempt.kind === "replayed") exchange.replayed = true;
    if ("answer" in attempt) {
      const { status, body } = attempt.answer;
      return { status, body, headers: exchange.replayed ? { "idempotent-replayed": "true" } : {} };
    }
    const refusal = refusalOf(attempt);
    if (attempt.kind === "store_failed") throw refusal;
    throw attempt.kind === "running"
      ? new AcpError(409, "idempotency_in_flight", refusal.message, {}, { "retry-after": "1" })
      : new AcpError(422, "idempotency_conflict", refusal.message);
  }

  /** It throws all that would be a 5xx, since ACP lets none be stored. */
  async #run(
    name: Name,
    exchange: Exchange,
    principal: Identified,
    id: string | undefined,
    idempotencyKey: string | undefined,
    body: JsonObject,
  ): Promise<StoredAnswer> {
    const verb = name.replace("CheckoutSession", "") as Verb;
    try {
      const session = await this.sessions.answer(verb, { exchange, principal, id, idempotencyKey }, body);
      return { status: Number(published.describe(name).statuses[0]), body: JSON.stringify(session) };
    } catch (error) {
      if (!(error instanceof AcpError)) throw error;
      return this.#refusal(error, exchange);
    }
  }

  #refusal(thrown: unknown, exchange: Exchange): AcpError["reply"] {
    let error: AcpError;
    if (thrown instanceof AcpError) error = thrown;
    else if (thrown instanceof ProtocolError) {
      const { retryAfter = thrown.code === "rate_limited" ? 1 : undefined, headers } = thrown.options;
      const wait = retryAfter !== undefined && { "retry-after": `${Math.ceil(retryAfter)}` };
      error = new AcpError(
        PROTOCOL_ERRORS[thrown.code].status,
        thrown.code,
        thrown.message,
        {},
        { ...headers, ...wait },
      );
    } else {
      this.dispatcher.report(thrown, exchange);
      error = new AcpError(500, "internal_error", INTERNAL_ERROR);
    }
    Object.assign(exchange, { code: error.code, content: error.message });
    return error.reply;
  }
}
