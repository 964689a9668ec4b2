// Apart from the message types, so that users' compilers never load this library's declarations.
import type { MessageDescriptor, RequestDescriptor } from "http-message-sig";
import type { Message } from "./message.js";

/** Only the named headers are passed on, so that an odd byte in another cannot spoil a signature. */
export function describe(message: Message, names: readonly string[]): MessageDescriptor {
  const fields = [...new Set(names)].flatMap((name) => {
    const value = name.startsWith("@") ? null : message.headers.get(name);
    return value === null ? [] : [{ name, value }];
  });
  if (!("status" in message))
    return { kind: "request", method: message.method, targetUri: message.url, fields };
  const request = message.request && (describe(message.request, names) as RequestDescriptor);
  return { kind: "response", status: message.status, fields, request };
}
