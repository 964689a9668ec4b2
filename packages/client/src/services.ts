import { capabilitiesOf } from "@ucp/protocol/declarations/registry";
import { Node } from "@ucp/protocol/json/node";
import type { Extension } from "@ucp/validators/2026-08-25";
import {
  type CapabilityDescription,
  type Checked,
  capabilities,
  type HttpDescription,
  mcp,
  type RequestParts,
  type ResponseParts,
  type RpcDescription,
  rest,
  version,
} from "@ucp/validators/2026-08-25/services";

/** The exports of a generated `services` module that a client reads. */
export interface Services {
  readonly version: string;
  readonly capabilities: readonly CapabilityDescription<Extension>[];
  readonly rest: { readonly operations: readonly string[] };
  readonly mcp: { readonly methods: readonly string[] };
}

interface Variants<Self> {
  with(...extensions: Extension[]): Self;
  withOptions(options: { errata: true; omitted?: "strip" }): Self;
}

// A generated service, as code sees it that does not know its names.
interface Rest extends Variants<Rest> {
  readonly operations: readonly string[];
  describe(name: string): HttpDescription;
  validateRequest(name: string, parts: RequestParts): Checked<{ body: unknown }>;
  validateResponse(name: string, parts: ResponseParts): Checked<unknown>;
}

interface Mcp extends Variants<Mcp> {
  readonly methods: readonly string[];
  describe(name: string): RpcDescription;
  params(name: string): { validate(value: unknown): Checked<Record<string, unknown>> };
  result(name: string): { validate(value: unknown): Checked<unknown> };
}

export interface Checks {
  readonly rest: Rest;
  readonly mcp: Mcp;
}

const SHIPPED: Services = { version, capabilities, rest, mcp };
const shared = new WeakMap<Services, Bindings>();

/** Generated services, with the variant of them that each set of extensions needs. */
export class Bindings {
  readonly version: string;
  readonly plain: Checks;
  readonly #extensions: readonly Extension[];
  readonly #variants = new Map<string, Checks>();

  private constructor(services: Services, added: readonly Extension[]) {
    this.plain = services as unknown as Checks;
    if (!this.plain.rest?.describe) {
      throw new TypeError(
        '"services" takes the services/index.js that this version of "ucpc generate" writes.',
      );
    }
    this.version = services.version;
    this.#extensions = [...services.capabilities.flatMap(({ extension }) => extension ?? []), ...added];
  }

  static of(services: Services = SHIPPED, added: readonly Extension[] = []): Bindings {
    if (added.length > 0) return new Bindings(services, added);
    const bindings = shared.get(services) ?? new Bindings(services, []);
    shared.set(services, bindings);
    return bindings;
  }

  /** Both follow the errata. A request also loses the fields that its operation omits. */
  checks(direction: "request" | "response", active: readonly string[]): Checks {
    const extensions = this.#extensions.filter(({ name }) => active.includes(name));
    const key = [direction, ...extensions.map(({ name }) => name)].join();
    const options = { errata: true, ...(direction === "request" && { omitted: "strip" as const }) } as const;
    const checks = this.#variants.get(key) ?? {
      rest: this.plain.rest.with(...extensions).withOptions(options),
      mcp: this.plain.mcp.with(...extensions).withOptions(options),
    };
    this.#variants.set(key, checks);
    return checks;
  }
}

export function declaredBy(payload: unknown): string[] {
  return capabilitiesOf(new Node(payload)).map(({ name }) => name);
}
