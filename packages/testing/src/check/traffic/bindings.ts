import { RELEASES, type Release } from "@ucp/protocol/versions/releases";
import type {
  CapabilityDescription,
  Checked,
  HttpDescription,
  RequestParts,
  ResponseParts,
  RpcDescription,
} from "@ucp/standalone/services/api";

interface Variants<Self> {
  with(...extensions: unknown[]): Self;
  withOptions(options: { errata: true }): Self;
}

// The generated services, as code sees them that serves every release.
interface Rest extends Variants<Rest> {
  readonly operations: readonly string[];
  describe(name: string): HttpDescription;
  route(request: { method: string; url: string }, basePath?: string): string | undefined;
  validateRequest(name: string, parts: RequestParts): Checked<unknown>;
  validateResponse(name: string, parts: ResponseParts): Checked<unknown>;
}

interface Mcp extends Variants<Mcp> {
  readonly methods: readonly string[];
  describe(name: string): RpcDescription;
  validateRequest(message: unknown): Checked<unknown>;
  result(name: string): { validate(value: unknown): Checked<unknown> };
}

export interface Services {
  readonly rest: Rest;
  readonly mcp: Mcp;
}

type Generated = Services & { readonly capabilities: readonly CapabilityDescription<unknown>[] };

const LOADERS: Record<Release, () => Promise<unknown>> = {
  "2026-01-11": () => import("@ucp/validators/2026-01-11/services"),
  "2026-01-23": () => import("@ucp/validators/2026-01-23/services"),
  "2026-04-08": () => import("@ucp/validators/2026-04-08/services"),
  "2026-08-25": () => import("@ucp/validators/2026-08-25/services"),
};

export function asRelease(version: unknown): Release | undefined {
  return RELEASES.find((release) => release === version);
}

/** One release's services, with the errata applied. */
export class Bindings {
  static readonly #loaded = new Map<Release, Promise<Bindings>>();
  readonly #variants = new Map<string, Services>();

  private constructor(readonly generated: Generated) {}

  static of(release: Release): Promise<Bindings> {
    const bindings =
      Bindings.#loaded.get(release) ?? LOADERS[release]().then((one) => new Bindings(one as Generated));
    Bindings.#loaded.set(release, bindings);
    return bindings;
  }

  capability(name: string): CapabilityDescription<unknown> | undefined {
    return this.generated.capabilities.find((one) => one.name === name);
  }

  with(active: readonly string[] = []): Services {
    const { capabilities, rest, mcp } = this.generated;
    const chosen = capabilities.filter(({ name, extension }) => extension && active.includes(name));
    const key = chosen.map(({ name }) => name).join();
    const extensions = chosen.map(({ extension }) => extension);
    const services = this.#variants.get(key) ?? {
      rest: rest.with(...extensions).withOptions({ errata: true }),
      mcp: mcp.with(...extensions).withOptions({ errata: true }),
    };
    this.#variants.set(key, services);
    return services;
  }
}
