import type { convert } from "@ucp/convert";
import type { Extension } from "@ucp/validators/2026-08-25";
import type { Fetch } from "@ucp/wire/fetch/guarded-fetch";
import type { Jwk } from "@ucp/wire/signatures/keys";
import type { Services } from "./services.js";

export type Transport = "rest" | "mcp";
export type HeaderList = Headers | Readonly<Record<string, string>>;

export interface NetworkOptions {
  /** Replaces the HTTP client: for a proxy, for tracing, or to call a server in the same process. */
  readonly fetch?: Fetch | undefined;
  /** Other origins of the business. They get your `headers`, and need not be public. */
  readonly trustedOrigins?: readonly string[] | undefined;
  /** Lets the business name loopback URLs. It is on when the business's own URL is one. */
  readonly allowLoopback?: boolean | undefined;
  /** For each attempt. The default is 30 seconds, and at most 10 for a profile. */
  readonly timeoutMs?: number | undefined;
  /** The cap on a body. The default is 4 MiB. */
  readonly maxBytes?: number | undefined;
}

export interface PayloadOptions<Given = Services, Added = readonly Extension[]> {
  /** The `services` module that `ucpc generate` wrote. The default is that of 2026-08-25. */
  readonly services?: Given | undefined;
  /** Extensions that were generated apart from the services. */
  readonly extensions?: Added | undefined;
  /** A converter that also has your extension's steps. */
  readonly convert?: typeof convert | undefined;
  /** Accepts a payload that fails its schema, and lists the `issues` beside it. */
  readonly lenient?: boolean | undefined;
}

export interface ConnectOptions<Given = Services, Added = readonly Extension[]>
  extends NetworkOptions,
    PayloadOptions<Given, Added> {
  /** Where your platform's profile is served. A profile states one release, so you may give a URL for each. */
  readonly profileUrl: string | Readonly<Record<string, string>>;
  /** By default REST is used where the business offers it, and MCP elsewhere. */
  readonly transport?: Transport | undefined;
  /** Credentials and other headers. A function is called for each attempt. */
  readonly headers?: HeaderList | ((url: URL) => HeaderList | Promise<HeaderList>) | undefined;
  /** A private JWK, whose public half is in your profile. With it, every request is signed. */
  readonly signingKey?: Jwk | undefined;
  /** Whether a response's signature is checked. The default is `if-signed`. */
  readonly verify?: "if-signed" | "always" | "never" | undefined;
  /** How many times a call is sent again. The default is 2. */
  readonly retries?: number | undefined;
  /** A longer Retry-After is not waited for, and the call fails. The default is 30 seconds. */
  readonly maxRetryDelayMs?: number | undefined;
  /** Refuses to send a request that would lose something in the business's release. */
  readonly lossless?: boolean | undefined;
  /** Stops discovery. Each call takes a signal of its own. */
  readonly signal?: AbortSignal | undefined;
}

export interface CallOptions {
  /** The default is a new UUID, which retries keep. */
  readonly idempotencyKey?: string | undefined;
  readonly signal?: AbortSignal | undefined;
  readonly timeoutMs?: number | undefined;
  readonly retries?: number | undefined;
  readonly headers?: HeaderList | undefined;
  /** Query parameters, for an operation that has any. */
  readonly query?: Readonly<Record<string, unknown>> | undefined;
}

export const DEFAULT_MAX_BYTES = 4 * 2 ** 20;
