import {
  DRAFT_2020_12,
  flatten,
  isObject,
  type Json,
  type JsonObject,
  jsonFile,
  type Model,
  type OutputFile,
  refsOf,
  refTo,
  type Schema,
  typesOf,
} from "@ucp/core";
import { type RpcMethod, type Service, servicesFor } from "@ucp/core/services";
import { compactSchema } from "@ucp/standalone/json-schema/compact";
import { compactTool } from "@ucp/standalone/services/tools";
import { errorResponseOf } from "../error-response.js";
import { methodsOf } from "../methods.js";
import { Components } from "./components.js";
import { activeExtensions, type ExportOptions } from "./selection.js";

/** Prints `mcp/tools.json`, which is a complete result for MCP's `tools/list`. */
export function emitMcp(
  model: Model,
  services: readonly Service[],
  options: ExportOptions = {},
): OutputFile[] {
  const extensions = activeExtensions(model, options.capabilities);
  const standalone = (make: (components: Components) => Json): JsonObject => {
    const components = new Components(model, extensions, "#/$defs/");
    const schema = make(components);
    const $defs = components.all();
    return {
      $schema: DRAFT_2020_12,
      ...(isObject(schema) && schema),
      type: "object",
      ...(Object.keys($defs).length > 0 && { $defs }),
    };
  };
  const methods = methodsOf(servicesFor(services, options.capabilities), "mcp");
  const tools = methods.flatMap((method) => {
    const { name, summary, description = summary, op, result } = method;
    if (!result) return [];
    const { payload } = result;
    const hasOutput = payload !== undefined && mayBeObject(model, model.project(payload.key, payload.view));
    return {
      name,
      title: summary,
      description,
      inputSchema: standalone((components) => inputSchemaOf(method, components)),
      ...(hasOutput && { outputSchema: standalone((components) => outputSchemaOf(method, components)) }),
      ...(op === "read" && { annotations: { readOnlyHint: true } }),
    };
  });
  return [jsonFile("mcp/tools.json", { tools })];
}

/** Prints `mcp/tools.compact.json`: the same tools with short input schemas, and no output schemas. */
export function emitCompactMcp(
  model: Model,
  services: readonly Service[],
  options: ExportOptions = {},
): OutputFile[] {
  const components = new Components(model, activeExtensions(model, options.capabilities), "");
  const tools = methodsOf(servicesFor(services, options.capabilities), "mcp").flatMap((method) => {
    const { name, summary, description = summary, op, result } = method;
    if (!result) return [];
    const schema = inputSchemaOf(method, components) as Schema;
    const named = components.all();
    return compactTool(
      name,
      { description, op },
      compactSchema(schema, (ref) => named[ref] as Schema),
    );
  });
  return [{ path: "mcp/tools.compact.json", text: `${JSON.stringify({ tools })}\n` }];
}

function inputSchemaOf({ params }: RpcMethod, components: Components): JsonObject {
  const properties = params.map(({ name, description, payload }) => {
    const schema = components.openSchemaOf(payload);
    // MCP wants an object for each property, so `true` and `false` are spelled out.
    const spelled = isObject(schema) ? schema : schema ? {} : { not: {} };
    return [name, { ...spelled, ...(description !== undefined && { description }) }];
  });
  const required = params.filter((param) => param.required).map(({ name }) => name);
  return {
    type: "object",
    properties: Object.fromEntries(properties),
    ...(required.length > 0 && { required }),
  };
}

/** A client holds every result to this schema, so it must admit the error response too. */
function outputSchemaOf(method: RpcMethod, components: Components): Json {
  const { model } = components;
  const payload = method.result?.payload;
  const schema = components.openSchemaOf(payload);
  const error = errorResponseOf(model, method);
  if (!error || !payload || refsOf(model.project(payload.key, payload.view)).has(refTo(error.name)))
    return schema;
  return { anyOf: [schema, components.referenceTo(error)] };
}

/** Structured content is always an object, so a method that returns anything else has no output schema. */
function mayBeObject(model: Model, schema: Schema): boolean {
  const flat = flatten(schema, model.lookup);
  return flat !== false && (typesOf(flat)?.includes("object") ?? true);
}
