import { methodName } from "@ucp/protocol/messages/method-name";
import type { Extension } from "@ucp/validators/2026-08-25";
import type { Mcp, Rest } from "@ucp/validators/2026-08-25/services";
import { unlessAborted } from "./abort.js";
import { perform, servedAt } from "./calls/call.js";
import type { Connection } from "./calls/exchange.js";
import { operationsOf } from "./calls/operations.js";
import { type Business, discover } from "./discovery/discover.js";
import type { Methods } from "./methods.js";
import type { ConnectOptions } from "./options.js";
import { Bindings, type Services } from "./services.js";

type TypesOf<Added extends readonly unknown[]> = {
  [Index in keyof Added]: Added[Index] extends Extension<infer Types extends object> ? Types : object;
};
type Extended<Service> = Service extends { "~extended"?: infer Operations } ? Operations : never;

export type OperationsOf<Given, Added extends readonly Extension[]> = Extended<
  Given extends Services ? Given["rest"] : Rest<TypesOf<Added>>
>;
type MethodsOf<Given, Added extends readonly Extension[]> = Methods<
  OperationsOf<Given, Added>,
  Extended<Given extends Services ? Given["mcp"] : Mcp<TypesOf<Added>>>
>;

/** A connection to one business, with a method for each operation. */
export type Client<
  Given extends Services | undefined = undefined,
  Added extends readonly Extension[] = [],
> = MethodsOf<Given, Added> & {
  readonly business: Business;
  /** Whether both parties have the capability behind a method, and the business serves it. */
  supports(method: keyof MethodsOf<Given, Added>): boolean;
};

const connections = /* @__PURE__ */ new WeakMap<object, Connection>();

export function connectionOf(client: object): Connection {
  const connection = connections.get(client);
  if (connection) return connection;
  throw new TypeError("Pass the client that connect() gave.");
}

/** Reads a business's profile and negotiates with it. Rejects with a `ConnectError` if either fails. */
export async function connect<
  Given extends Services | undefined = undefined,
  const Added extends readonly Extension[] = [],
>(url: string | URL, options: ConnectOptions<Given, Added>): Promise<Client<Given, Added>> {
  if (!options?.profileUrl)
    throw new TypeError("connect() needs a profileUrl: where your platform's profile is served.");
  const settings = options as ConnectOptions;
  const { signal, signingKey } = settings;
  const bindings = Bindings.of(settings.services, settings.extensions);
  if (signingKey) await (await import("./signatures.js")).signerFor(signingKey);
  signal?.throwIfAborted();
  const discovery = await unlessAborted(discover(url, bindings.version, settings), signal);
  const connection: Connection = { ...discovery, bindings, options: settings, sessions: new Map() };

  const { business } = discovery;
  const operations = new Map(operationsOf(bindings.plain).map((one) => [methodName(one.name), one]));
  const methods = [...operations].map(([name, one]) => [
    name,
    (...args: unknown[]) => perform(connection, one, args),
  ]);
  const supports = (method: string): boolean => {
    const operation = operations.get(method);
    return !!operation && !!servedAt(operation, business);
  };
  const client = { ...Object.fromEntries(methods), business, supports };
  connections.set(client, connection);
  return client;
}
