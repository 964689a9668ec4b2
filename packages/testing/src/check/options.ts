import type { Fetch } from "@ucp/wire/fetch/guarded-fetch";
import type { Jwk } from "@ucp/wire/signatures/keys";
import type { Waiver } from "./report.js";

export interface CheckHarOptions {
  readonly waivers?: readonly Waiver[] | undefined;
  /** Files or folders with the schemas of vendors' extensions. */
  readonly extensions?: readonly string[] | undefined;
}

export interface CheckOptions extends CheckHarOptions {
  /** Replaces the network, for a business in this process. */
  readonly fetch?: Fetch | undefined;
  /** The id of an item to put in carts and checkouts. By default one is found in the catalog. */
  readonly product?: string | undefined;
  /** Checks an ACP endpoint instead. It needs `product`, and a bearer token in `headers`. */
  readonly acp?: boolean | undefined;
  /** The secret with which to sign each ACP request. */
  readonly acpSecret?: string | undefined;
  /** What to search the catalog for. */
  readonly query?: string | undefined;
  /** Places a real order on each transport. */
  readonly complete?: boolean | undefined;
  /** The payment instrument to complete with. The default is a card with the token `success_token`. */
  readonly instrument?: object | undefined;
  /** Your platform's profile. On loopback the check can serve one of its own. */
  readonly profileUrl?: string | undefined;
  /** Sent only to the origin of the URL, and to `trustedOrigins`. */
  readonly headers?: Record<string, string> | undefined;
  readonly trustedOrigins?: readonly string[] | undefined;
  /** A private JWK that signs every request. */
  readonly signingKey?: Jwk | undefined;
  /** Requests a second. The default is 4, with no limit on loopback or with `fetch`. */
  readonly rate?: number | undefined;
  /** The default is 300. Canceling what was opened does not count. */
  readonly maxRequests?: number | undefined;
  /** For each request. The default is 15 seconds. */
  readonly timeoutMs?: number | undefined;
  /** Ends the run early. What it opened is still canceled. */
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((progress: { sent: number; step: string }) => void) | undefined;
}
