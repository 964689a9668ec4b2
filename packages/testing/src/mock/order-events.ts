import type { Business } from "@ucp/server";
import type { RequestLog } from "./log.js";
import type { MockOptions } from "./options.js";
import type { Order } from "./shop/types.js";

const RETRY_DELAYS_MS = [500, 2000, 10_000];

/** Sends signed webhooks in the background, and logs what came of each. */
export class OrderEvents {
  readonly #closing = new AbortController();
  /** The last event of each order that is still on its way, so that the next one cannot overtake it. */
  readonly #pending = new Map<string, Promise<void>>();

  constructor(
    readonly options: MockOptions,
    readonly log: RequestLog,
  ) {}

  send(business: Business, order: Order, platform: string): void {
    const { signal } = this.#closing;
    const options = { platform, url: this.options.webhookUrl, retryDelaysMs: RETRY_DELAYS_MS, signal };
    const sent = (this.#pending.get(order.id) ?? Promise.resolve())
      .then(() => business.sendOrderEvent(order, options))
      .then((delivery) => {
        if (delivery.ok) this.log.line(`${delivery.status} webhook ${order.id}`);
        else if (!signal.aborted)
          this.log.line(`--- webhook ${order.id} | ${delivery.code}: ${delivery.message}`);
      })
      .catch((error) => this.log.line(`--- webhook ${order.id} | ${error}`))
      .finally(() => this.#pending.get(order.id) === sent && this.#pending.delete(order.id));
    this.#pending.set(order.id, sent);
  }

  async close(): Promise<void> {
    this.#closing.abort();
    await Promise.all(this.#pending.values());
  }
}
