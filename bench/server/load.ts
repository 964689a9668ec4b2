import { connect } from "node:net";

export const ORIGIN = "https://shop.example";
export const PATH = "/ucp/checkout-sessions";
export const BODY = JSON.stringify({
  line_items: [
    { item: { id: "tea" }, quantity: 2 },
    { item: { id: "pot" }, quantity: 1 },
  ],
  buyer: { email: "ada@example.com" },
  discounts: { codes: ["SPRING"] },
});

const CONNECTIONS = 32;

export function headersFor(platform: number): Record<string, string> {
  return {
    "content-type": "application/json",
    "ucp-agent": `profile="https://agent-${platform}.example/.well-known/ucp"`,
    "idempotency-key": crypto.randomUUID(),
    "request-id": crypto.randomUUID(),
  };
}

export function requestText(headers: Iterable<[string, string]>): string {
  const lines = Array.from(headers, ([name, value]) => `${name}: ${value}\r\n`).join("");
  return `POST ${PATH} HTTP/1.1\r\nhost: shop.example\r\ncontent-length: ${BODY.length}\r\n${lines}\r\n${BODY}`;
}

/** Sends every request, and gives the rate a second. Bare sockets keep the client from being the bottleneck. */
export async function send(port: number, requests: readonly string[]): Promise<number> {
  let sent = 0;
  const connection = (): Promise<void> =>
    new Promise((resolve, reject) => {
      const socket = connect({ port, host: "127.0.0.1", noDelay: true }).setEncoding("latin1");
      let received = "";
      const next = (): void => {
        received = "";
        const request = requests[sent++];
        if (request === undefined) socket.end(resolve);
        else socket.write(request);
      };
      socket.on("connect", next).on("error", reject);
      socket.on("data", (chunk) => {
        received += chunk;
        const headEnd = received.indexOf("\r\n\r\n");
        const length = /content-length: (\d+)/i.exec(received)?.[1];
        const isWhole = length
          ? received.length >= headEnd + 4 + Number(length)
          : received.endsWith("0\r\n\r\n");
        if (headEnd < 0 || !isWhole) return;
        if (received.startsWith("HTTP/1.1 201")) next();
        else socket.destroy(new Error(`The server made no checkout:\n${received}`));
      });
    });
  const start = performance.now();
  await Promise.all(Array.from({ length: CONNECTIONS }, connection));
  return (requests.length * 1000) / (performance.now() - start);
}
