import type { ACP_VERSION } from "../versions/acp.js";
import type { Release } from "../versions/releases.js";

/** What marks a schema that an erratum loosens. A union is found by its branches, and a field by its name. */
export type SchemaSign =
  | { readonly oneOf: readonly string[]; readonly members?: readonly string[] }
  | { readonly pattern: string }
  /** Every member of a closed object. */
  | { readonly closed: readonly string[] }
  | { readonly required: readonly string[] }
  | { readonly format: string; readonly members: readonly string[] };

/** How an erratum loosens a schema. With none of these, its `oneOf` becomes `anyOf`. */
export interface Amendment {
  /** Takes the place of a format or a pattern. */
  readonly pattern?: string;
  /** The schemas of members to declare. */
  readonly adds?: Readonly<Record<string, Readonly<Record<string, string | number>>>>;
  /** A member to take out of `required`. */
  readonly optional?: string;
}

/** A place where a published schema or service document contradicts the specification's prose. */
export interface Erratum {
  readonly id: string;
  /** UCP, if absent. */
  readonly protocol?: "acp";
  readonly releases: readonly (Release | typeof ACP_VERSION)[];
  /** The specification's page that it rests on. */
  readonly page: string;
  readonly published: string;
  readonly prose: string;
  /** `always` corrects a wrong refusal, or a wrong code. `option` waits until errata are turned on. */
  readonly applies: "always" | "option";
  readonly schema?: { readonly sign: SchemaSign } & Amendment;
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
  {
    id: "acp-item-quantity",
    protocol: "acp",
    releases: ["2026-04-17"],
    page: "examples/discount-extension",
    published: "`Item` is closed, and has no `quantity`.",
    prose: "The examples' requests send one, and nothing else can say how many to buy.",
    applies: "option",
    schema: {
      sign: { closed: ["id", "name", "unit_amount"] },
      adds: { quantity: { type: "integer", minimum: 1 } },
    },
  },
  {
    id: "acp-optional-capabilities",
    protocol: "acp",
    releases: ["2026-04-17"],
    page: "examples/examples.multi_item_checkout.json",
    published: "A create request requires `capabilities`.",
    prose: "The multi-item and discount examples are sent without it.",
    applies: "option",
    schema: { sign: { required: ["line_items", "currency", "capabilities"] }, optional: "capabilities" },
  },
  {
    id: "acp-empty-extensions",
    protocol: "acp",
    releases: ["2026-04-17"],
    page: "spec/json-schema/schema.agentic_checkout.json",
    published: "`capabilities.extensions` must match one form only, and an empty list matches both.",
    prose: "An agent lists the extensions that it understands, which may be none.",
    applies: "option",
    schema: { sign: { oneOf: ["array", "array"], members: ["extensions"] } },
  },
  {
    id: "acp-openapi-members",
    protocol: "acp",
    releases: ["2026-04-17"],
    page: "spec/json-schema/schema.agentic_checkout.json",
    published:
      "The closed objects of the OpenAPI document lack `order`, `order_notes`, `company`, `display_order`, " +
      "`client_reference_id` and `supported_versions`, so no completed session satisfies it.",
    prose: "The JSON Schema has all six, and our schemas follow it.",
    applies: "always",
  },
  {
    id: "acp-complete-in-progress",
    protocol: "acp",
    releases: ["2026-04-17"],
    page: "spec/json-schema/schema.agentic_checkout.json",
    published: "A complete that answers 200 has an `order`.",
    prose: "A session can be `complete_in_progress`, with no order yet. The server answers 200 with it.",
    applies: "always",
  },
];
