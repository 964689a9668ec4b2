import { errorResponseOf } from "@ucp/protocol/messages/error-response";
import { isBusinessError } from "@ucp/standalone/services/messages";
import type { Context, Exchange } from "../context.js";
import { type Attempt, Idempotency } from "../idempotency/idempotency.js";
import type { StoredAnswer } from "../idempotency/record.js";
import type { Offer } from "../offer/offer.js";
import type { Operation } from "../offer/operations.js";
import { INTERNAL_ERROR, ProtocolError } from "../protocol-error.js";
import type { Agreement } from "./agreement.js";
import type { Call, Input, Outcome } from "./call.js";
import { anonymous, type Caller, identify } from "./caller.js";
import { digestsOf } from "./digests.js";
import { readInput } from "./input.js";
import { Platforms } from "./platforms.js";
import { finishResponse, printedAsIs } from "./response.js";

const FAILED: StoredAnswer = { status: 500, body: "" };

/** Takes a call from any transport to its handler and back. */
export class Dispatcher {
  readonly platforms: Platforms;
  readonly idempotency: Idempotency;

  constructor(readonly offer: Offer) {
    this.platforms = new Platforms(offer);
    this.idempotency = new Idempotency(offer.options.idempotency);
  }

  async dispatch(call: Call): Promise<Outcome> {
    const { exchange, operation } = call;
    exchange.profileUrl = call.profileUrl;
    const resolved =
      this.platforms.cached(call.profileUrl) ?? (await this.platforms.resolve(call.profileUrl));
    const { agreement } = resolved;
    exchange.version = agreement.release.version;
    const caller =
      anonymous(this.offer, call, resolved) ?? (await identify(this.offer, this.platforms, call, resolved));
    if (!agreement.allows(operation)) return this.#incompatible(agreement, operation, exchange);
    const read = readInput(this.offer, agreement, call);
    if (!read.ok) return read;

    const input = read.value;
    const run = () => this.run(operation, input, agreement, caller, exchange);
    let answer: StoredAnswer;
    if (operation.takesIdempotencyKey && input.idempotencyKey !== undefined) {
      const digests = digestsOf(call, input, caller);
      const [key, fingerprint] = digests instanceof Promise ? await digests : digests;
      const attempt = await this.idempotency.once(key, fingerprint, run, (error) =>
        this.report(error, exchange),
      );
      if (!("answer" in attempt)) throw refusalOf(attempt);
      if (attempt.kind === "replayed") exchange.replayed = true;
      answer = attempt.answer;
    } else answer = await run();
    if (answer.status === FAILED.status) throw new ProtocolError("internal_error", INTERNAL_ERROR);
    return answer;
  }

  /** Calls the handler. It rejects only with the handler's own `ProtocolError`: any other fault is a 500. */
  async run(
    operation: Operation,
    { ids, body, query, idempotencyKey }: Input,
    agreement: Agreement,
    { platform, principal }: Caller,
    exchange: Exchange,
  ): Promise<StoredAnswer> {
    const { name, idNames, hasBody, handler } = operation;
    const context: Context<unknown> = {
      request: exchange.request,
      operation: name,
      platform,
      principal,
      version: agreement.release.version,
      capabilities: agreement.names,
      idempotencyKey,
      query,
    };
    const inputs: unknown[] = idNames.length > 1 ? [ids] : idNames.map((one) => ids[one]);
    if (hasBody) inputs.push(body);
    try {
      const result = await handler(...inputs, context);
      const printed = printedAsIs(this.offer, agreement, operation, result);
      if (printed !== undefined) return { status: operation.successStatus, body: printed };
      const response = finishResponse(this.offer, agreement, operation, result, exchange);
      if (!isBusinessError(response))
        return { status: operation.successStatus, body: JSON.stringify(response) };
      const [message] = (response as { messages: Pick<Exchange, "code" | "content">[] }).messages;
      exchange.code = message?.code;
      exchange.content = message?.content;
      return { status: 200, body: JSON.stringify(response) };
    } catch (error) {
      if (error instanceof ProtocolError) throw error;
      // Stored like any answer: the handler may have charged a card before it threw.
      this.report(error, exchange);
      return FAILED;
    }
  }

  report(error: unknown, exchange: Exchange): void {
    const { onError = (thrown: unknown) => console.error(thrown) } = this.offer.options;
    callHook(() => onError(error, exchange));
  }

  #incompatible({ release }: Agreement, operation: Operation, exchange: Exchange): StoredAnswer {
    const code = "capabilities_incompatible";
    const content = `The two profiles do not share ${operation.capabilities.join(" and ")} in ${release.version}.`;
    Object.assign(exchange, { code, content });
    const message = { type: "error", code, content, severity: "unrecoverable" };
    const { ucp, ...rest } = errorResponseOf([message], release.version, this.offer.options.continueUrl);
    return { status: 200, body: JSON.stringify({ ucp: { ...ucp, capabilities: {} }, ...rest }) };
  }
}

export function refusalOf({ kind }: Exclude<Attempt, { answer: unknown }>): ProtocolError {
  switch (kind) {
    case "mismatch":
      return new ProtocolError("idempotency_conflict", "This idempotency key was used for another request.");
    case "abandoned":
      return new ProtocolError(
        "idempotency_conflict",
        "The first request with this idempotency key was cut off, and may have taken effect. " +
          "Read the resource before you try again with a new key.",
      );
    case "running":
      return new ProtocolError("service_unavailable", "The first request with this key has not finished.", {
        retryAfter: 2,
      });
    case "store_failed":
      return new ProtocolError("service_unavailable", "Nothing was done. Try again with the same key.", {
        retryAfter: 2,
      });
  }
}

/** A hook that fails must not change the answer, or end the process with an unhandled rejection. */
export function callHook(hook: () => unknown): void {
  try {
    const result = hook();
    if (result instanceof Promise) result.catch(console.error);
  } catch (error) {
    console.error(error);
  }
}
