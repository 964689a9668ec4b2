import { type BodyFault, DEFAULT_MAX_BODY_BYTES, readBytes } from "@ucp/standalone/services/body";

const EMPTY = new Uint8Array();

export async function readBody(
  request: Request,
  limit = DEFAULT_MAX_BODY_BYTES,
): Promise<Uint8Array | BodyFault> {
  if (request.method === "GET" || request.method === "HEAD") return EMPTY;
  const { headers } = request;
  const stated = Number(headers.get("content-length") ?? Number.NaN);
  if (!(stated <= limit) || headers.has("transfer-encoding")) return readBytes(request, limit);
  // HTTP holds such a body to its stated length, and hosts read a whole body much faster than a stream.
  try {
    const bytes = new Uint8Array(await request.arrayBuffer());
    return bytes.length <= limit ? bytes : readBytes(new Response(bytes) as unknown as Request, limit);
  } catch (error) {
    if (error instanceof TypeError && /used|unusable|already/i.test(error.message)) {
      throw new TypeError("The request's body was already read. Pass the request on first, or pass a clone.");
    }
    return { status: 400, code: "incomplete_body", message: "The body ended before it was complete." };
  }
}
