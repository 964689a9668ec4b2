import { flatten, isObject, type Model, type Schema, typesOf, valueAt } from "@ucp/core";
import type {
  Content,
  HttpOperation,
  HttpParameter,
  Parameter,
  RpcMethod,
  Service,
} from "@ucp/core/services";
import { methodsOf } from "./methods.js";
import { type Member, type Plan, Planner } from "./plan.js";

export interface RpcBinding {
  readonly method: RpcMethod;
  readonly params: Plan;
  readonly result: Plan | undefined;
}

export interface FieldBinding extends Member {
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

function bindRpc(planner: Planner, method: RpcMethod): RpcBinding {
  const { name, params, result } = method;
  const members = params.map((param) => planner.memberOf(param, `${name} ${param.name}`));
  return {
    method,
    params: { kind: "object", members },
    result: result && planner.planOf(result.payload, `${name} result`),
  };
}

function bindHttp(planner: Planner, operation: HttpOperation): HttpBinding {
  const { name, parameters, body } = operation;
  const fieldsIn = (location: HttpParameter["in"]): FieldBinding[] =>
    parameters.filter((one) => one.in === location).map((one) => bindField(planner, one, location));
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
    responses: operation.responses.map(({ status, description, headers, content }) => ({
      status: status === "default" ? status : status.toUpperCase(),
      description,
      headers: headers.map((header) => bindField(planner, header, "header")),
      body: content && bodyOf(content, content.isJson, "response"),
    })),
  };
}

function bindField(planner: Planner, parameter: Parameter, location: HttpParameter["in"]): FieldBinding {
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
    ...planner.memberOf(parameter, `${name} ${location}`),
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
