import { createHmac } from "node:crypto";
import type { Node } from "@ucp/protocol/json/node";
import { ACP_VERSION } from "@ucp/protocol/versions/acp";
import type { Sender } from "../live/sender.js";
import type { Subject } from "../traffic/exchange.js";
import { bodyOf } from "../traffic/read-response.js";

/** One request of the run, under the name of the step that made it. */
export interface Answer extends Subject {
  readonly step: string;
  /** 0 if nothing came. */
  readonly status: number;
  readonly body: Node;
}

export const isSuccess = ({ status }: Answer): boolean => status >= 200 && status < 300;

export interface Call {
  readonly verb: "create" | "get" | "update" | "complete" | "cancel";
  readonly id?: string | undefined;
  readonly body?: object;
  /** Over the usual ones. `null` leaves one out. */
  readonly headers?: Record<string, string | null>;
}

const MOST_TRIES = 4;

/** Calls a seller as an ACP agent does, and keeps every answer. */
export class Agent {
  readonly answers: Answer[] = [];
  /** The sessions that were made and have not ended. */
  readonly open = new Set<string>();

  constructor(
    readonly sender: Sender,
    readonly base: string,
  ) {}

  async call(step: string, call: Call): Promise<Answer> {
    const key = crypto.randomUUID();
    for (let tries = 1; ; tries++) {
      const answer = await this.#send(step, call, key);
      const isBusy = answer.status === 429 || answer.status === 503;
      this.answers.push(isBusy ? { ...answer, step: "busy" } : answer);
      if (!isBusy || tries === MOST_TRIES) return answer;
    }
  }

  async #send(step: string, { verb, id, body, headers: changed }: Call, key: string): Promise<Answer> {
    const action = verb === "complete" || verb === "cancel" ? `/${verb}` : "";
    const url = `${this.base}/checkout_sessions${id === undefined ? "" : `/${encodeURIComponent(id)}`}${action}`;
    const text = verb === "get" ? undefined : JSON.stringify(body ?? {});
    const headers = new Headers(this.sender.credentialsFor(url));
    const { acpSecret } = this.sender.options;
    const all = {
      "api-version": ACP_VERSION,
      "request-id": crypto.randomUUID(),
      timestamp: new Date().toISOString(),
      ...(text !== undefined && { "content-type": "application/json", "idempotency-key": key }),
      ...(acpSecret && {
        signature: createHmac("sha256", acpSecret)
          .update(text ?? "")
          .digest("base64"),
      }),
      ...changed,
    };
    for (const [name, value] of Object.entries(all)) {
      if (value === null) headers.delete(name);
      else headers.set(name, value);
    }
    const exchange = await this.sender.send(
      { method: verb === "get" ? "GET" : "POST", url, headers, body: text },
      step,
    );
    const answer: Answer = {
      exchange,
      release: ACP_VERSION as Subject["release"],
      operation: `${verb}CheckoutSession`,
      step,
      status: exchange.response?.status ?? 0,
      body: bodyOf(exchange.response),
    };
    const made = answer.body.at("id").text;
    if (isSuccess(answer) && verb === "create" && made !== undefined) this.open.add(made);
    if (isSuccess(answer) && action && id !== undefined) this.open.delete(id);
    return answer;
  }
}
