import { childOf, isObject, type JsonObject, rootOf, valueAt } from "@ucp/core";
import { checkOpenRpcDocuments, type HttpOperation } from "@ucp/core/services";
import { type Example, type Problem, quote, type Rule } from "../lint/rule.js";
import { STRING } from "./example-builders.js";

const INFO = { title: "Gifts", version: "1" };

function restService(openapi: string, parameters: JsonObject[]): Example {
  const get = { operationId: "get_gift", parameters, responses: { 200: { description: "The gift." } } };
  return { "rest.json": { openapi, info: INFO, paths: { "/gifts/{id}": { get } } } };
}

function rpcService(method: string): Example {
  const gift = { properties: { id: { ...STRING, ucp_request: { create: "omit", update: "required" } } } };
  const params = [{ name: "gift", schema: { $ref: "gift.json" } }];
  const methods = [{ name: method, params, result: { name: "gift", schema: { $ref: "gift.json" } } }];
  return { "mcp.json": { openrpc: "1.3.2", info: INFO, methods }, "gift.json": gift };
}

function emptyMethod(name: string): JsonObject {
  return { openrpc: "1.3.2", info: INFO, methods: [{ name, params: [] }] };
}

const ID_PARAMETER = { name: "id", in: "path", required: true, schema: STRING };

export const invalidService: Rule = {
  code: "invalid-service",
  severity: "error",
  summary: "An OpenAPI or OpenRPC document is malformed.",
  explanation:
    "The rule finds repeated method, operation and parameter names, parts of the wrong shape, a missing `info` or `params`, and path parameters that the path and the operation do not agree on. Every other rule checks the schemas inside these documents too.",
  wrong: restService("3.1.0", []),
  right: restService("3.1.0", [ID_PARAMETER]),
  adopts: ["invalid-service", "duplicate-method"],
  *check(analysis) {
    for (const { document, methods } of analysis.services) {
      const info = valueAt(childOf(rootOf(document), "info"));
      if (document.kind !== "schema" && !(isObject(info) && typeof info.title === "string")) {
        const at = childOf(rootOf(document), "info");
        yield { at, message: 'This document has no "info.title".', remedy: "Add the name of the service." };
      }
      for (const method of methods) {
        if (method.kind === "http" && !method.isWebhook) yield* pathFaults(method);
        if (method.kind !== "rpc" || valueAt(childOf(method.site, "params")) !== undefined) continue;
        yield {
          at: method.site,
          message: `${quote(method.name)} has no "params".`,
          remedy: "Add them, or an empty array.",
        };
      }
    }
  },
};

export const invalidOpenRpc: Rule = {
  code: "invalid-openrpc",
  severity: "off",
  summary: "An OpenRPC document fails the OpenRPC meta-schema.",
  explanation:
    "It finds what `invalid-service` does not, such as a misspelt member. It is off until a setting turns it on, because its library takes about as long to load as all other rules take to run.",
  wrong: {
    "mcp.json": { openrpc: "1.3.2", info: INFO, methods: [{ name: "ping", params: [], sumary: "Ping." }] },
  },
  right: {
    "mcp.json": { openrpc: "1.3.2", info: INFO, methods: [{ name: "ping", params: [], summary: "Ping." }] },
  },
  adopts: ["invalid-openrpc"],
  prepare: (analysis) =>
    checkOpenRpcDocuments(analysis.set, (document) => analysis.isLinted(rootOf(document))),
};

export const ambiguousOperation: Rule = {
  code: "ambiguous-operation",
  severity: "warning",
  summary: "A method's UCP operation cannot be told from its document.",
  explanation:
    "Its schemas differ by operation, so types cannot be generated for it. Name the operation in the method's name, or under `operations` in the config file.",
  wrong: rpcService("save_gift"),
  right: rpcService("create_gift"),
  adopts: ["ambiguous-operation", "unknown-operation"],
  prepare: ({ services }) => services,
};

export const sharedMethodName: Rule = {
  code: "shared-method-name",
  severity: "warning",
  summary: "Two services of one transport have a method of the same name.",
  explanation:
    "The main generated bindings hold the first of them, so the other service needs bindings of its own.",
  wrong: { "gifts.json": emptyMethod("list"), "orders.json": emptyMethod("list") },
  right: { "gifts.json": emptyMethod("list"), "orders.json": emptyMethod("list_orders") },
  adopts: ["shared-method-name"],
  prepare: ({ services }) => services,
};

export const oldOpenApi: Rule = {
  code: "openapi-version",
  severity: "warning",
  summary: "A REST service is not OpenAPI 3.1.",
  explanation: "Only 3.1 uses JSON Schema 2020-12, and every document is read as 3.1.",
  wrong: restService("3.0.3", [ID_PARAMETER]),
  right: restService("3.1.0", [ID_PARAMETER]),
  adopts: ["openapi-version"],
  prepare: ({ services }) => services,
};

function* pathFaults({ path, parameters, site }: HttpOperation): Iterable<Problem> {
  const inPath = Array.from(path.matchAll(/\{[+#]?([^{}*]+)\*?\}/g), ([, name = ""]) => name);
  const declared = parameters.filter((parameter) => parameter.in === "path");
  for (const name of inPath.filter((one) => !declared.some((parameter) => parameter.name === one))) {
    const message = `${path} has the parameter ${quote(name)}, which this operation does not declare.`;
    yield { at: site, message, remedy: 'Add it to "parameters" with "in": "path".' };
  }
  for (const { name } of declared.filter((parameter) => !inPath.includes(parameter.name))) {
    const message = `This operation declares the path parameter ${quote(name)}, which ${path} does not have.`;
    yield { at: site, message, remedy: "Correct the name or the path." };
  }
}
