import { sha256 } from "@ucp/wire/signatures/sha256";
import type { Call, Input } from "./call.js";
import type { Caller } from "./caller.js";

type Digests = [key: string, fingerprint: string];

/** Whose idempotency key this is, and what a retry must repeat. Only WebCrypto makes it a promise. */
export function digestsOf(
  call: Call,
  { ids, query, idempotencyKey }: Input,
  { platform, principal }: Caller,
): Digests | Promise<Digests> {
  const { request, version } = call.exchange;
  // Anyone can claim a profile, so callers that proved it are kept apart from those that did not.
  const isProven = platform.keyId !== undefined;
  const key = sha256(
    JSON.stringify([platform.profileUrl, isProven, principal?.id, call.operation.name, idempotencyKey]),
  );
  // Credentials that no hook has read cannot be told from a refreshed token, so a change of them is a conflict.
  const token = principal ? null : request.headers.get("authorization");
  const apiKey = principal ? null : request.headers.get("x-api-key");
  const isBare = token === null && apiKey === null && isEmpty(ids) && isEmpty(query);
  const others = isBare ? "" : sha256(JSON.stringify([ids, query, token, apiKey]));
  const body = sha256(call.payload());
  if (typeof key === "string") return [key, `${version}${body}${others}`];
  return Promise.all([key, body, others]).then(([first, ...rest]) => [first, `${version}${rest.join("")}`]);
}

const isEmpty = (values: object): boolean => Object.keys(values).length === 0;
