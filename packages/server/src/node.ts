/** The parts of Node's `IncomingMessage` that are read, so that this needs no Node types. */
export interface NodeRequest extends AsyncIterable<Uint8Array> {
  readonly method?: string | undefined;
  readonly url?: string | undefined;
  /** Express keeps the whole path here when it mounts a handler below one. */
  readonly originalUrl?: string | undefined;
  readonly rawHeaders: readonly string[];
  readonly readableDidRead: boolean;
}

export interface NodeResponse {
  statusCode: number;
  setHeader(name: string, value: string): unknown;
  end(body?: Uint8Array): unknown;
}

export interface Servable {
  readonly url: string;
  fetch(request: Request): Promise<Response>;
  serves(path: string): boolean;
}

const ALREADY_READ =
  "The request's body was already read. Mount the UCP handler before express.json() and other body parsers: " +
  "signatures and idempotency need the bytes as they were sent.";

/** A listener for `node:http`, and a middleware for Express or Connect that passes other paths on. */
export function toNodeHandler(
  business: Servable,
): (request: NodeRequest, response: NodeResponse, next?: (error?: unknown) => void) => Promise<void> {
  const { origin } = new URL(business.url);
  return async (incoming, outgoing, next) => {
    const target = incoming.originalUrl ?? incoming.url ?? "/";
    if (next && !business.serves(target.split("?", 1)[0] ?? "")) return next();
    try {
      const body = bodyOf(incoming);
      const request = requestOf(incoming, origin + target, body);
      const response = request ? await business.fetch(request) : new Response(null, { status: 400 });
      outgoing.statusCode = response.status;
      for (const [name, value] of response.headers) outgoing.setHeader(name, value);
      // The rest of a body that was too large is never read, so the connection cannot carry another request.
      if (response.status === 413) outgoing.setHeader("connection", "close");
      outgoing.end(new Uint8Array(await response.arrayBuffer()));
    } catch (error) {
      if (next) return next(error);
      console.error(error);
      outgoing.statusCode = 500;
      outgoing.end();
    }
  };
}

function bodyOf(incoming: NodeRequest): ReadableStream<Uint8Array> | null {
  if (incoming.method === "GET" || incoming.method === "HEAD") return null;
  if (incoming.readableDidRead) throw new TypeError(ALREADY_READ);
  let chunks: AsyncIterator<Uint8Array> | undefined;
  // It has no `cancel`, which would destroy the socket before the refusal is sent.
  return new ReadableStream(
    {
      async pull(controller) {
        chunks ??= incoming[Symbol.asyncIterator]();
        const { done, value } = await chunks.next();
        if (done) controller.close();
        else controller.enqueue(value);
      },
    },
    { highWaterMark: 0 },
  );
}

/** Nothing for what Node accepts and `Request` does not, such as `OPTIONS *` or `TRACE`. */
function requestOf(incoming: NodeRequest, url: string, body: RequestInit["body"]): Request | undefined {
  const { method = "GET", rawHeaders } = incoming;
  if (!incoming.url?.startsWith("/")) return undefined;
  try {
    const headers = new Headers();
    for (let index = 0; index < rawHeaders.length; index += 2) {
      const [name = "", value = ""] = rawHeaders.slice(index, index + 2);
      if (!name.startsWith(":")) headers.append(name, value);
    }
    return new Request(url, { method, headers, body, duplex: "half" } as RequestInit);
  } catch {
    return undefined;
  }
}
