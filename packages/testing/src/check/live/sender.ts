import { setTimeout as sleep } from "node:timers/promises";
import { retryAfterOf } from "@ucp/protocol/messages/retry-after";
import { FetchError, type GuardOptions, guardedFetch } from "@ucp/wire/fetch/guarded-fetch";
import type { CheckOptions } from "../options.js";
import type { Exchange, SentRequest } from "../traffic/exchange.js";
import { bodyOf } from "../traffic/read-response.js";

const LONGEST_WAIT_SECONDS = 60;
const MOST_SILENCES = 3;

/** Ends the flows. Its message says why the rest was not tried. */
export class Stop extends Error {}

/** Sends one request at a time: a bounded number, at a gentle rate, and never before a business wants it. */
export class Sender {
  /** Set while the run cancels what it opened, which neither the limit nor an abort may prevent. */
  isTidying = false;
  #sent = 0;
  #silences = 0;
  #notBefore = 0;
  #waited = 0;

  constructor(
    readonly guard: GuardOptions,
    readonly rate: number,
    readonly options: CheckOptions,
  ) {}

  async send(request: SentRequest, step: string): Promise<Exchange> {
    const { maxRequests = 300, onProgress } = this.options;
    const signal = this.isTidying ? undefined : this.options.signal;
    const waitMs = this.#notBefore - Date.now();
    if (this.#waited > LONGEST_WAIT_SECONDS && waitMs > 0) {
      throw new Stop(
        `The business asked for more than ${LONGEST_WAIT_SECONDS} s of waiting. Try later, with a lower --rate.`,
      );
    }
    if (waitMs > 0) await sleep(waitMs, undefined, { signal }).catch(() => {});
    if (signal?.aborted) throw new Stop("The run was interrupted.");
    if (!this.isTidying && this.#sent >= maxRequests)
      throw new Stop(`The limit of ${maxRequests} requests was reached.`);
    if (this.#silences >= MOST_SILENCES) throw new Stop("The business stopped answering.");
    this.#sent++;
    onProgress?.({ sent: this.#sent, step });
    this.#notBefore = Date.now() + 1000 / this.rate;
    try {
      // No signal here: a create that is cut short could leave a checkout whose id is unknown.
      const response = await guardedFetch(request.url, request, this.guard);
      this.#silences = 0;
      if (response.status === 429 || response.status === 503) {
        const seconds = retryAfterOf(response.headers, bodyOf(response).at("error", "data").value) ?? 1;
        this.#waited += seconds;
        this.#notBefore = Math.max(this.#notBefore, Date.now() + seconds * 1000);
      }
      return { request, response };
    } catch (error) {
      if (!(error instanceof FetchError)) throw error;
      if (error.code === "timeout") this.#silences++;
      return { request, error };
    }
  }

  /** Fetches a public document, once more if the business was busy. */
  async get(url: string, step: string, given?: Record<string, string>): Promise<Exchange> {
    const headers = new Headers({ accept: "application/json", ...given });
    const request = { method: "GET", url, headers, body: undefined };
    const first = await this.send(request, step);
    return [429, 503].includes(first.response?.status ?? 0) ? this.send(request, step) : first;
  }

  /** The user's headers, if this URL may have them. */
  credentialsFor(url: string): Record<string, string> {
    const isTrusted = URL.canParse(url) && this.guard.trustedOrigins?.includes(new URL(url).origin);
    return isTrusted ? { ...this.options.headers } : {};
  }
}
