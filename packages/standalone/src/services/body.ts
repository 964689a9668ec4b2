import type { Refusal } from "./api.js";

export const DEFAULT_MAX_BODY_BYTES = 1024 * 1024;

export interface BodyFault {
  readonly status: Refusal["status"];
  readonly code: string;
  readonly message: string;
}

/** Stops reading at the limit, whatever `Content-Length` claims. */
export async function readBytes(request: Request, limit: number): Promise<Uint8Array | BodyFault> {
  if (request.bodyUsed)
    throw new TypeError("The request's body was already read. Call the guard first, or pass a clone.");
  if (Number(request.headers.get("content-length")) > limit) return tooLarge(limit);
  const reader = request.body?.getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    for (let next = await reader?.read(); next && !next.done; next = await reader?.read()) {
      size += next.value.byteLength;
      if (size > limit) {
        // Not awaited: on a cloned request this settles only when the other copy is cancelled too.
        reader?.cancel().catch(() => {});
        return tooLarge(limit);
      }
      chunks.push(next.value);
    }
  } catch {
    return { status: 400, code: "incomplete_body", message: "The body ended before it was complete." };
  }
  return joined(chunks, size);
}

function tooLarge(limit: number): BodyFault {
  return { status: 413, code: "request_too_large", message: `The body must be at most ${limit} bytes.` };
}

function joined(chunks: readonly Uint8Array[], size: number): Uint8Array {
  const [first] = chunks;
  // A Node `Buffer`, or a part of a pool, is copied: callers may hand on the `buffer` of what they get.
  if (first?.constructor === Uint8Array && first.length === size && first.buffer.byteLength === size)
    return first;
  const bytes = new Uint8Array(size);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.byteLength;
  }
  return bytes;
}

let decoder: InstanceType<typeof TextDecoder> | undefined;

export function parseJsonBody(
  bytes: Uint8Array,
  headers: Request["headers"],
): { value: unknown } | BodyFault {
  const mediaType = headers.get("content-type");
  if (mediaType !== null && !/^application\/([^;]+\+)?json\s*(;|$)/i.test(mediaType)) {
    return { status: 415, code: "unsupported_media_type", message: "Send the body as application/json." };
  }
  if ((headers.get("content-encoding") ?? "identity").toLowerCase() !== "identity") {
    return {
      status: 415,
      code: "unsupported_media_type",
      message: "Send the body without a Content-Encoding.",
    };
  }
  decoder ??= new TextDecoder("utf-8", { fatal: true });
  try {
    return { value: JSON.parse(decoder.decode(bytes)) };
  } catch {
    // The parser's own message quotes the body, which may hold a payment credential.
    return { status: 400, code: "invalid_json", message: "The body is not valid JSON in UTF-8." };
  }
}
