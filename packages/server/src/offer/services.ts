import type {
  CapabilityDescription,
  Check,
  Checked,
  CompactTool,
  HttpDescription,
  RequestParts,
  ResponseParts,
  RpcDescription,
  ServiceOptions,
} from "@ucp/standalone/services/api";
import { profileSchemaPlatformProfile } from "@ucp/validators/2026-04-08";
import * as april from "@ucp/validators/2026-04-08/services";
import { profilePlatformSchemaResponse } from "@ucp/validators/2026-08-25";
import * as august from "@ucp/validators/2026-08-25/services";
import type { Extension } from "../options.js";

type Fields = Record<string, unknown>;

interface Variable<Service> {
  with(...extensions: Extension[]): Service;
  withOptions(options: ServiceOptions): Service;
}

interface Rest extends Variable<Rest> {
  readonly operations: readonly string[];
  describe(name: string): HttpDescription;
  validateRequest(
    name: string,
    parts: RequestParts,
  ): Checked<{ path: Fields; query: Fields; headers: Fields; body: unknown }>;
  validateResponse(name: string, parts: ResponseParts): Checked<unknown>;
}

interface Mcp extends Variable<Mcp> {
  readonly methods: readonly string[];
  describe(name: string): RpcDescription;
  params(name: string): Check<Fields>;
  result(name: string): Check<unknown>;
}

export interface Bindings {
  readonly rest: Rest;
  readonly mcp: Mcp;
}

/** A generated `services/index.js`, with any operation's name allowed. */
export interface Services extends Bindings {
  readonly version: string;
  readonly capabilities: readonly CapabilityDescription<Extension>[];
  compactTools(service: Mcp): CompactTool[];
}

interface Shipped {
  readonly services: Services;
  readonly platformProfile: Pick<Check<unknown>, "validate">;
}

const DEFAULT_SERVICES = august as unknown as Services;

/** The releases that can be converted, newest first. */
export const SHIPPED: ReadonlyMap<string, Shipped> = new Map([
  [august.version, { services: DEFAULT_SERVICES, platformProfile: profilePlatformSchemaResponse }],
  [april.version, { services: april as unknown as Services, platformProfile: profileSchemaPlatformProfile }],
]);

export function servicesFrom(given: unknown = DEFAULT_SERVICES): Services {
  const services = given as Partial<Services> | null;
  if (services?.rest && services.mcp && services.capabilities && services.version)
    return services as Services;
  throw new TypeError(
    '"services" must be the whole of a generated services/index.js: import * as services from "…". ' +
      "If it is, run ucpc generate again.",
  );
}
