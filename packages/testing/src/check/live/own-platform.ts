import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { readCapped } from "@ucp/wire/fetch/read-capped";
import { generateKeyPair, type Jwk } from "@ucp/wire/signatures/keys";
import type { Exchange } from "../traffic/exchange.js";

const MAX_WEBHOOK_BYTES = 2 ** 22;

/** The check's own platform on loopback: it serves profiles and receives webhooks. */
export class OwnPlatform {
  readonly webhooks: Exchange[] = [];
  readonly #documents = new Map<string, string>();
  readonly #server = createServer((request, response) => {
    this.#answer(request, response).catch(() => response.destroy());
  });
  // A business caches profiles by URL, and a later run may get the same port.
  readonly #folder = `/${crypto.randomUUID()}`;

  private constructor(readonly key: Jwk) {}

  static async start(key?: Jwk): Promise<OwnPlatform> {
    const platform = new OwnPlatform(key ?? (await generateKeyPair()).privateKey);
    await once(platform.#server.listen(0, "127.0.0.1"), "listening");
    return platform;
  }

  /** The URL of a name. It answers 404 until there is a `text`. */
  urlOf(name: string, text?: string): string {
    const path = `${this.#folder}/${name}`;
    if (text !== undefined) this.#documents.set(path, text);
    return this.#origin + path;
  }

  get webhookUrl(): string {
    return this.urlOf("orders");
  }

  close(): void {
    this.#server.close();
    this.#server.closeAllConnections();
  }

  get #origin(): string {
    return `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}`;
  }

  async #answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { method, url: path = "" } = request;
    const url = this.#origin + path;
    let text = this.#documents.get(path);
    if (method === "POST" && url.startsWith(this.webhookUrl)) {
      const body = new TextDecoder().decode(await readCapped(request, MAX_WEBHOOK_BYTES));
      const headers = new Headers(request.headers as Record<string, string>);
      this.webhooks.push({ request: { method, url, headers, body } });
      text = "{}";
    }
    const headers = { "content-type": "application/json", "cache-control": "public, max-age=60" };
    response.writeHead(text === undefined ? 404 : 200, headers).end(text);
  }
}
