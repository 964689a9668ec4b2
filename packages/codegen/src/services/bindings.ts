import { flatten, isObject, type Model, type Schema, typesOf, valueAt } from "@ucp/core";
import type {
  Content,
  HttpOperation,
  HttpParameter,
  Method,
  Parameter,
  RpcMethod,
  Service,
} from "@ucp/core/services";
import { ERRATA } from "@ucp/protocol/errata/errata";
import { errorResponseOf } from "./error-response.js";
import { methodsOf } from "./methods.js";
import { type Member, type Plan, Planner } from "./plan.js";

export interface RpcBinding {
  readonly method: RpcMethod;
  readonly params: readonly ParamBinding[];
  readonly result: Plan | undefined;
  /** The name of the error response that may stand in for the result. */
  readonly errorResponse: string | undefined;
}

export interface ParamBinding extends Member {
  readonly role: "meta" | "body" | "parameter";
}

export interface FieldBinding extends Member {
  /** The erratum that makes it optional. */
  readonly erratum: string | undefined;
  readonly decoding: string;
  readonly separator: string | undefined;
}

export interface BodyBinding {
  readonly required: boolean;
  readonly isJson: boolean;
  readonly plan: Plan;
}

export interface ResponseBinding {
  readonly status: string;
  readonly description: string | undefined;
  readonly headers: readonly FieldBinding[];
  readonly body: BodyBinding | undefined;
}

export interface HttpBinding {
  readonly operation: HttpOperation;
  readonly fields: Readonly<Record<"path" | "query" | "headers" | "cookies", readonly FieldBinding[]>>;
  readonly body: BodyBinding | undefined;
  readonly responses: readonly ResponseBinding[];
  readonly isUcp: boolean;
  /** The name of the error response that may stand in for the body of a 200. */
  readonly errorResponse: string | undefined;
}

/** What both the types and the validators of services are printed from. */
export interface Bindings {
  readonly rest: readonly HttpBinding[];
  readonly mcp: readonly RpcBinding[];
  readonly embedded: readonly RpcBinding[];
  readonly parts: Model;
}

const SEPARATORS: Record<string, string> = { spaceDelimited: " ", pipeDelimited: "|" };

export function bindingsOf(model: Model, services: readonly Service[]): Bindings {
  const planner = new Planner(model);
  const rest = methodsOf(services, "rest").map((operation) => bindHttp(planner, operation));
  const mcp = methodsOf(services, "mcp").map((method) => bindRpc(planner, method));
  const embedded = methodsOf(services, "embedded").map((method) => bindRpc(planner, method));
  return { rest, mcp, embedded, parts: planner.partsModel() };
}

/** Whether UCP's prose holds for a method. It does not for another protocol's, such as ACP's. */
function followsUcp({ capabilities, site }: Method): boolean {
  return capabilities.length > 0 || site.document.release !== undefined;
}

/** A create that has a business outcome to report answers 200, with what it would have sent with 201. */
function responsesOf(operation: HttpOperation): HttpOperation["responses"] {
  const { responses } = operation;
  const created = responses.find(({ status }) => status === "201");
  const covers200 = responses.some(({ status }) => /^(200|2XX)$/i.test(status));
  if (!created || covers200 || !followsUcp(operation)) return responses;
  return [...responses, { ...created, status: "200", description: "A business outcome." }];
}

function bindRpc(planner: Planner, method: RpcMethod): RpcBinding {
  const { name, params, result } = method;
  const isUcp = followsUcp(method);
  return {
    method,
    params: params.map((param) => ({
      ...planner.memberOf(param, `${name} ${param.name}`, isUcp),
      role: roleOf(planner.model, param),
    })),
    result: result && planner.planOf(result.payload, `${name} result`),
    errorResponse: errorResponseOf(planner.model, method)?.name,
  };
}

function roleOf(model: Model, { payload }: Parameter): ParamBinding["role"] {
  const flat = (payload && flatten(model.project(payload.key, payload.view), model.lookup)) || {};
  if (flat.required?.includes("ucp-agent")) return "meta";
  return flat.type === "object" || flat.properties ? "body" : "parameter";
}

function bindHttp(planner: Planner, operation: HttpOperation): HttpBinding {
  const { name, parameters, body } = operation;
  const isUcp = followsUcp(operation);
  const fieldsIn = (location: HttpParameter["in"]): FieldBinding[] =>
    parameters.filter((one) => one.in === location).map((one) => bindField(planner, one, location, isUcp));
  const bodyOf = ({ isJson, payload }: Content, required: boolean, label: string): BodyBinding => ({
    required,
    isJson,
    plan: planner.planOf(isJson ? payload : undefined, `${name} ${label}`),
  });
  return {
    operation,
    fields: {
      path: fieldsIn("path"),
      query: fieldsIn("query"),
      headers: fieldsIn("header"),
      cookies: fieldsIn("cookie"),
    },
    body: body && bodyOf(body, body.required, "request"),
    isUcp,
    errorResponse: errorResponseOf(planner.model, operation)?.name,
    responses: responsesOf(operation).map(({ status, description, headers, content }) => ({
      status: status === "default" ? status : status.toUpperCase(),
      description,
      headers: headers.map((header) => bindField(planner, header, "header", false)),
      body: content && bodyOf(content, content.isJson, "response"),
    })),
  };
}

function bindField(
  planner: Planner,
  parameter: Parameter,
  location: HttpParameter["in"],
  isUcp: boolean,
): FieldBinding {
  const { model } = planner;
  const { name, site, payload } = parameter;
  const source = valueAt(site);
  const {
    style = "form",
    explode = style === "form",
    content,
  } = isObject(source) ? source : ({} as Record<string, unknown>);
  const flat = (payload && flatten(model.project(payload.key, payload.view), model.lookup)) || {};
  const isArray = content === undefined && flat.type === "array";
  const repeats = location === "query" && explode === true;
  return {
    ...planner.memberOf(parameter, `${name} ${location}`, isUcp),
    erratum:
      isUcp && location === "header"
        ? ERRATA.find(({ header }) => header === name.toLowerCase())?.id
        : undefined,
    name: location === "header" ? name.toLowerCase() : name,
    decoding: content === undefined ? decodingOf(model, isArray ? (flat.items ?? true) : flat) : "json",
    separator: isArray ? (repeats ? "" : (SEPARATORS[String(style)] ?? ",")) : undefined,
  };
}

function decodingOf(model: Model, schema: Schema): string {
  const types = typesOf(flatten(schema, model.lookup) || {}) ?? ["string"];
  if (types.includes("string")) return "text";
  if (types.includes("integer") || types.includes("number")) return "number";
  return types.includes("boolean") ? "boolean" : "json";
}
