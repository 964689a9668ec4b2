import type { Release } from "../versions/releases.js";

/** What marks a schema that an erratum loosens. A union is found by its branches, and a field by its name. */
export type SchemaSign =
  | { readonly oneOf: readonly string[] }
  | { readonly pattern: string }
  | { readonly format: string; readonly members: readonly string[] };

/** A place where a published schema or service document contradicts the specification's prose. */
export interface Erratum {
  readonly id: string;
  readonly releases: readonly Release[];
  /** The specification's page that it rests on. */
  readonly page: string;
  readonly published: string;
  readonly prose: string;
  /** `always` corrects a wrong refusal, or a wrong code. `option` waits until errata are turned on. */
  readonly applies: "always" | "option";
  /** The keyword that it drops from a schema. `oneOf` becomes `anyOf`, and the others become `pattern`. */
  readonly schema?: { readonly sign: SchemaSign; readonly pattern?: string };
  /** A required header that it makes optional. */
  readonly header?: string;
}

const EVERY_RELEASE = ["2026-01-11", "2026-01-23", "2026-04-08", "2026-08-25"] as const;

export const ERRATA: readonly Erratum[] = [
  {
    id: "create-answers-200",
    releases: EVERY_RELEASE,
    page: "shopping/checkout/rest.md#business-outcomes",
    published: "A create answers only 201.",
    prose: "A business outcome, such as an item out of stock, is sent with 200.",
    applies: "always",
  },
  {
    id: "protocol-errors",
    releases: EVERY_RELEASE,
    page: "overview/index.md#error-codes",
    published: "Operations list no 4xx or 5xx response.",
    prose: "Any of them can fail with such a status, with or without a body.",
    applies: "always",
  },
  {
    id: "error-response-anywhere",
    releases: ["2026-04-08", "2026-08-25"],
    page: "overview/index.md#error-handling",
    published: "Search, lookup, location and ask results cannot be an error response.",
    prose: "Any operation can answer with one, as it must for `capabilities_incompatible`.",
    applies: "always",
  },
  {
    id: "ucp-agent-syntax",
    releases: ["2026-01-23", "2026-04-08", "2026-08-25"],
    page: "overview/index.md#platform-advertisement-on-request",
    published: "`UCP-Agent` is any text, and the profile in MCP's `meta` is any URI.",
    prose: "Both give the profile's https URL. Anything else is `invalid_profile_url`: 400, or -32001.",
    applies: "always",
  },
  {
    id: "optional-request-id",
    releases: EVERY_RELEASE,
    page: "signatures.md#rest-request-signing",
    published: "`Request-Id` is required.",
    prose: "The specification's own requests are sent without it.",
    applies: "option",
    header: "request-id",
  },
  {
    id: "idempotency-key-form",
    releases: EVERY_RELEASE,
    page: "signatures.md#replay-protection",
    published: "An idempotency key is a UUID.",
    prose: "A key needs 128 bits of entropy, which 22 letters and digits can hold.",
    applies: "option",
    schema: {
      sign: { format: "uuid", members: ["idempotency-key", "idempotency_key"] },
      pattern: "^[!-~]{22,}$",
    },
  },
  {
    id: "pickup-destination",
    releases: ["2026-01-11", "2026-01-23", "2026-04-08"],
    page: "fulfillment.md",
    published: "A destination must match one form only, and every store also matches the shipping address.",
    prose: "A pickup method's destination is a store.",
    applies: "option",
    schema: { sign: { oneOf: ["shipping_destination", "retail_location"] } },
  },
  {
    id: "ap2-key-binding",
    releases: EVERY_RELEASE,
    page: "ap2-mandates.md",
    published: "A mandate's pattern has no room for the dots of a key-binding JWT.",
    prose: "A mandate is an SD-JWT with key binding: `jwt~disclosure~kb-jwt`.",
    applies: "option",
    schema: {
      sign: { pattern: "^[A-Za-z0-9_-]+\\.[A-Za-z0-9_-]*\\.[A-Za-z0-9_-]+(~[A-Za-z0-9_-]+)*$" },
      pattern: "^[\\w-]+\\.[\\w-]*\\.[\\w-]+(~[\\w-]+)*(~[\\w-]+\\.[\\w-]+\\.[\\w-]+)?$",
    },
  },
  {
    id: "action-ready-error",
    releases: ["2026-08-25"],
    page: "payment/authentication.md",
    published: "The result of `action.ready` must match one form only, and the first is any object.",
    prose: "A platform that cannot go on answers with an error result.",
    applies: "option",
    schema: { sign: { oneOf: ["object", "error_response"] } },
  },
  {
    id: "card-credential",
    releases: ["2026-01-11"],
    page: "payment/guide.md",
    published: "A credential must match one form only, and in a response a card also matches the token.",
    prose: "A credential's `type` says which form it has, as `payment_credential.json` itself explains.",
    applies: "option",
    schema: { sign: { oneOf: ["token_credential", "card_credential"] } },
  },
];
