import type { Issue } from "@ucp/protocol/json/issue";
import type { PaymentHandlerBusinessSchema } from "@ucp/types/2026-08-25";
import type * as DefaultServices from "@ucp/validators/2026-08-25/services";
import type { Fetch } from "@ucp/wire/fetch/guarded-fetch";
import type { Jwk } from "@ucp/wire/signatures/keys";
import type { Exchange, Identified, Platform } from "./context.js";
import type { Awaitable, HandlersOf } from "./handlers.js";
import type { IdempotencyOptions } from "./idempotency/idempotency.js";

export type ShippedServices = typeof DefaultServices;

/** An export of generated validators, such as `discount`. */
export interface Extension {
  readonly name: string;
  readonly release?: string;
  readonly requires?: { readonly [member: string]: unknown };
  readonly additions: { readonly [name: string]: unknown };
}

/** Each capability's handlers: `Handlers<[typeof discount]>["dev.ucp.shopping.checkout"]`. */
export type Handlers<
  Extensions extends readonly Extension[] = [],
  Principal extends Identified | undefined = Identified | undefined,
  Services = ShippedServices,
> = HandlersOf<Services, Extensions, Principal>;

/** Members of a capability's entry in the profile. */
export interface Declaration {
  version?: string;
  spec?: string;
  schema?: string;
  extends?: string | string[];
  config?: Record<string, unknown>;
  /** The service that its operations belong to. The default is the start of its name, such as `com.example`. */
  service?: string;
}

export interface Settings<Principal = Identified> {
  /** The origin at which platforms reach this server, such as `https://shop.example`. */
  url: string;
  /** The profile's `payment_handlers`. They go into each checkout too. */
  paymentHandlers?: Record<string, PaymentHandlerBusinessSchema[]> | undefined;
  /** Adds to a capability's entry in the profile, or declares one that has no handlers. */
  declare?: Record<string, Declaration> | undefined;
  /** The releases to speak. The newest is at `/.well-known/ucp`. The default is 2026-08-25 and 2026-04-08. */
  releases?: readonly string[] | undefined;
  /** The path of each transport, or `false` to leave it out. The defaults are `/ucp` and `/ucp/mcp`. */
  endpoints?: { rest?: string | false; mcp?: string | false } | undefined;
  /** Where a buyer can carry on when discovery or negotiation fails. */
  continueUrl?: string | undefined;
  /** JWKs. All are published, without their private parts. The first one signs, and must be private. */
  keys?: readonly Jwk[] | undefined;
  /** The default is to sign every response if there is a key. Webhooks are always signed. */
  signResponses?: boolean | undefined;
  /** Refuses unsigned requests. A request that is signed is verified either way. */
  requireSignature?: boolean | undefined;
  /** Runs after the signature is verified. Giving nothing answers 401. */
  authenticate?:
    | ((
        request: Request,
        call: { readonly operation: string; readonly platform: Platform },
      ) => Awaitable<Principal | undefined | null | false>)
    | undefined;
  /** Gives the profile of a platform that you know, unchecked, or nothing to have it fetched. It may throw. */
  knownPlatform?: ((profileUrl: string) => Awaitable<object | undefined>) | undefined;
  idempotency?: IdempotencyOptions | undefined;
  /** Answers 500 in place of a response that breaks its schema or a rule. The default is `development`. */
  checkResponses?: boolean | undefined;
  /** Lets profiles and webhooks be on loopback. The default is whether `url` is. */
  development?: boolean | undefined;
  /** The default is 1 MiB. */
  maxBodyBytes?: number | undefined;
  /** Web origins, beside `url`, whose pages may call the MCP endpoint. */
  allowedOrigins?: readonly string[] | undefined;
  /** The HTTP client for profiles and webhooks. */
  fetch?: Fetch | undefined;
  /** Hears of each fault that is not the platform's. The default is `console.error`. */
  onError?: ((error: unknown, exchange: Readonly<Exchange>) => unknown) | undefined;
  /** Hears at the start what a release's profile leaves out, and may throw. The default is `console.warn`. */
  onProfileLoss?: ((losses: readonly Issue[], release: string) => void) | undefined;
  /** Hears of each request once it is answered, for logs, metrics and spans. */
  onExchange?: ((exchange: Readonly<Exchange>) => unknown) | undefined;
}

// TypeScript has `NoInfer` only from 5.4.
type Fixed<Type> = [Type][Type extends unknown ? 0 : never];

export interface BusinessOptions<
  Extensions extends readonly Extension[] = [],
  Principal extends Identified | undefined = Identified | undefined,
  Services = ShippedServices,
> extends Settings<Principal> {
  /** The capabilities to serve, each with a handler for every one of its operations. */
  capabilities: Partial<Handlers<Fixed<Extensions>, Fixed<Principal>, Fixed<Services>>>;
  extensions?: Extensions | undefined;
  /** The `services/index.js` that `ucpc generate` wrote, imported whole. The default is 2026-08-25's. */
  services?: Services | undefined;
}

/** The options as the code inside sees them. */
export interface LooseOptions extends Settings {
  capabilities: Readonly<Record<string, object | undefined>>;
  extensions?: readonly Extension[] | undefined;
  services?: unknown;
}
