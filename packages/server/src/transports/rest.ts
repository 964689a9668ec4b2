import { errorResponseOf, toErrorResponse } from "@ucp/protocol/messages/error-response";
import type { ProtocolErrorBody } from "@ucp/protocol/messages/protocol-errors";
import { readUcpAgent } from "@ucp/protocol/messages/ucp-agent";
import type { HttpDescription } from "@ucp/standalone/services/api";
import { parseJsonBody } from "@ucp/standalone/services/body";
import { MOST_ISSUES_SENT } from "@ucp/standalone/services/messages";
import { matchPath, segmentsOf } from "@ucp/standalone/services/routes";
import type { Call } from "../calls/call.js";
import type { Dispatcher } from "../calls/dispatcher.js";
import type { Exchange } from "../context.js";
import type { Operation } from "../offer/operations.js";
import { ProtocolError } from "../protocol-error.js";
import { readBody } from "./body.js";
import { failureReply, plainRefusal, type Reply, wrongMethod } from "./reply.js";

interface Route {
  readonly operation: Operation;
  readonly rest: HttpDescription;
  readonly template: string;
  readonly length: number;
}

export interface Match extends Route {
  readonly parameters: [string, string][];
}

export class RestTransport {
  readonly #dispatcher: Dispatcher;
  readonly #base: string;
  readonly #templates: Route[] = [];
  readonly #literals = new Map<string, Match[]>();

  constructor(dispatcher: Dispatcher, base: string) {
    this.#dispatcher = dispatcher;
    this.#base = base;
    const { operations } = dispatcher.offer;
    for (const operation of operations.toSorted(
      (left, right) => left.idNames.length - right.idNames.length,
    )) {
      const { rest } = operation;
      if (rest?.route === undefined) continue;
      const route = { operation, rest, template: rest.route, length: segmentsOf(rest.route).length };
      const path = base + rest.route;
      if (operation.idNames.length > 0) this.#templates.push(route);
      else this.#literals.set(path, [...(this.#literals.get(path) ?? []), { ...route, parameters: [] }]);
    }
  }

  /** The operations at a path, under any method. OpenAPI prefers a literal path to a template. */
  match(path: string): Match[] {
    const literal = this.#literals.get(path.endsWith("/") ? path.slice(0, -1) : path);
    if (literal || !path.startsWith(`${this.#base}/`)) return literal ?? [];
    const segments = segmentsOf(path.slice(this.#base.length));
    return this.#templates.flatMap((route) => {
      const parameters = route.length === segments.length && matchPath(route.template, segments);
      return parameters ? { ...route, parameters } : [];
    });
  }

  answer(exchange: Exchange, matches: readonly Match[], target: string): Reply | Promise<Reply> {
    exchange.transport = "rest";
    const match = matches.find(({ rest }) => rest.method === exchange.request.method);
    if (!match) return wrongMethod(exchange, [...new Set(matches.map(({ rest }) => rest.method))]);
    exchange.operation = match.operation.name;
    return this.#answer(exchange, match, target).catch((error) =>
      failureReply(this.#dispatcher, exchange, error, ({ body }) => restBodyOf(body, exchange)),
    );
  }

  async #answer(exchange: Exchange, { operation, rest, parameters }: Match, target: string): Promise<Reply> {
    const { request } = exchange;
    const agent = readUcpAgent(request.headers.get("ucp-agent"));
    if (!agent.ok) throw new ProtocolError("invalid_profile_url", agent.message);
    const rawBody = await readBody(request, this.#dispatcher.offer.options.maxBodyBytes);
    if ("status" in rawBody) return plainRefusal(exchange, rawBody);
    const sent = rawBody.length > 0 ? rawBody : undefined;
    // A body that is no JSON is refused only after its signature, which says more about a changed byte.
    const parsed = sent && rest.body?.isJson ? parseJsonBody(sent, request.headers) : { value: sent };
    const queryStart = target.indexOf("?");
    const query = queryStart < 0 ? undefined : new URLSearchParams(target.slice(queryStart));
    const call: Call = {
      exchange,
      operation,
      profileUrl: agent.profile,
      target,
      rawBody,
      body: "value" in parsed ? parsed.value : undefined,
      bodyPath: ["body"],
      read(bindings, body) {
        if ("status" in parsed) return { ok: false, issues: [{ ...parsed, path: ["body"] }] };
        const parts = { path: parameters, query, headers: request.headers, body };
        const result = bindings.rest.validateRequest(operation.name, parts);
        if (!result.ok) return result;
        const { value } = result;
        const idempotencyKey = value.headers["idempotency-key"] as string | undefined;
        return { ok: true, value: { ids: value.path, query: value.query, body: value.body, idempotencyKey } };
      },
      payload: () => rawBody,
    };
    const outcome = await this.#dispatcher.dispatch(call);
    if (!("issues" in outcome)) return outcome;
    if ("status" in parsed) return plainRefusal(exchange, parsed);
    const issues = outcome.issues.slice(0, MOST_ISSUES_SENT).map((one) => ({ ...one, part: one.path[0] }));
    const response = toErrorResponse(issues, { version: exchange.version });
    const [{ code, content }] = response.messages;
    Object.assign(exchange, { code, content, issues: outcome.issues });
    return { status: 400, body: JSON.stringify(response) };
  }
}

/** A request that a handler finds invalid is answered like one that breaks its schema. */
function restBodyOf(body: ProtocolErrorBody, { version }: Exchange): object {
  const { code, content, continue_url } = body;
  if (code !== "invalid_request" || version === undefined) return body;
  return errorResponseOf([{ type: "error", code, content, severity: "recoverable" }], version, continue_url);
}
