import { servesOnly } from "@ucp/standalone/services/table";
import type { Document, Site } from "../load/document.js";
import type { View } from "../project/view.js";

export type Transport = "rest" | "mcp" | "embedded";

/** A schema that a service document uses, bound to the view in which it is sent. */
export interface Payload {
  readonly site: Site;
  readonly key: string;
  readonly view: View;
}

export interface Parameter {
  readonly name: string;
  readonly site: Site;
  readonly required: boolean;
  readonly description: string | undefined;
  /** Absent if the document gives no schema. */
  readonly payload: Payload | undefined;
}

export interface HttpParameter extends Parameter {
  readonly in: "path" | "query" | "header" | "cookie";
}

/** The JSON form of a body if it has one, and otherwise its first. */
export interface Content {
  readonly mediaType: string;
  readonly isJson: boolean;
  readonly payload: Payload | undefined;
}

export interface HttpResponse {
  /** `200`, `4XX` or `default`. */
  readonly status: string;
  readonly site: Site;
  readonly description: string | undefined;
  readonly headers: readonly Parameter[];
  readonly content: Content | undefined;
}

interface MethodBase {
  /** The method's name or the operationId. An operation without one is called `POST /path`. */
  readonly name: string;
  readonly site: Site;
  readonly summary: string | undefined;
  readonly description: string | undefined;
  /** The UCP operation. Absent if the documents do not tell, which is reported where it matters. */
  readonly op: string | undefined;
  /** The capabilities that it serves, with the extension that contributes it, if one does. */
  readonly capabilities: readonly string[];
  /** Every schema that it uses. */
  readonly payloads: readonly Payload[];
}

export interface RpcMethod extends MethodBase {
  readonly kind: "rpc";
  readonly params: readonly Parameter[];
  readonly byNameOnly: boolean;
  /** A notification has none. Its `name` is documentation, and is not on the wire. */
  readonly result: Parameter | undefined;
}

export interface HttpOperation extends MethodBase {
  readonly kind: "http";
  /** In upper case. */
  readonly method: string;
  /** The path template, or the webhook's name. */
  readonly path: string;
  readonly isWebhook: boolean;
  readonly parameters: readonly HttpParameter[];
  readonly body: (Content & { readonly required: boolean; readonly site: Site }) | undefined;
  readonly responses: readonly HttpResponse[];
}

export type Method = RpcMethod | HttpOperation;

interface ServiceBase {
  readonly document: Document;
  readonly title: string;
  /** `info.version`, or else the release that the document belongs to. */
  readonly version: string | undefined;
}

export interface RpcService extends ServiceBase {
  readonly transport: "mcp" | "embedded";
  readonly methods: readonly RpcMethod[];
}

export interface HttpService extends ServiceBase {
  readonly transport: "rest";
  readonly methods: readonly HttpOperation[];
}

export type Service = RpcService | HttpService;

/** The `extraRoots` that give a model everything these services use. */
export function schemaRootsOf(services: readonly Service[]): Payload[] {
  return services.flatMap(({ methods }) => methods.flatMap((method: Method) => method.payloads));
}

/** The methods that serve only these capabilities, or all methods if none are named. */
export function servicesFor(services: readonly Service[], active: readonly string[] | undefined): Service[] {
  if (!active) return [...services];
  const isActive = (method: Method): boolean => servesOnly(method, active);
  return services
    .map((service) => ({ ...service, methods: (service.methods as Method[]).filter(isActive) }) as Service)
    .filter(({ methods }) => methods.length > 0);
}
