import { camelCase, isObject, type Model } from "@ucp/core";
import { signatureOf } from "@ucp/core/services";
import { isVersion } from "@ucp/protocol/versions/releases";
import { firstSentence } from "@ucp/standalone/json-schema/compact";
import type { Bindings, BodyBinding, FieldBinding, HttpBinding, RpcBinding } from "./bindings.js";
import type { Plan } from "./plan.js";

/** The exports of `services/index.js`, which imports the model's validators as `v` and the parts as `p`. */
export function printTables({ rest, mcp, embedded }: Bindings, version: string, release?: string): string {
  const setup = `{ checksWithOptions${release ? `, release: ${JSON.stringify(release)}` : ""} }`;
  const stated = JSON.stringify(version);
  const rpc = (transport: "mcp" | "embedded", bindings: readonly RpcBinding[]): string =>
    table(bindings.map((binding) => [binding.method.name, printMethod(binding, transport)]));
  const operations = table(rest.map((binding) => [binding.operation.name, printOperation(binding)]));
  return [
    `export const rest = /* @__PURE__ */ httpService(${operations}, ${stated}, ${setup});`,
    `export const mcp = /* @__PURE__ */ rpcService(${rpc("mcp", mcp)}, ${setup});`,
    `export const embedded = /* @__PURE__ */ rpcService(${rpc("embedded", embedded)}, ${setup});`,
    `export const version = ${stated};`,
    `export const businessError = /* @__PURE__ */ businessErrorMaker(${stated});\n`,
  ].join("\n\n");
}

/** A function, so that a bundler drops the validators of a transport that is not used. */
function table(entries: readonly [name: string, entry: string][]): string {
  return `() => [\n${entries.map(([name, entry]) => `  [${JSON.stringify(name)}, ${entry}],\n`).join("")}]`;
}

function printMethod(
  { method, params, result, errorResponse }: RpcBinding,
  transport: "mcp" | "embedded",
): string {
  const { positions, isNotification, isTool } = signatureOf(method, transport);
  return object({
    positions: JSON.stringify(positions),
    isNotification,
    isTool,
    capabilities: JSON.stringify(method.capabilities),
    op: JSON.stringify(method.op),
    description: isTool ? JSON.stringify(method.description ?? method.summary) : undefined,
    params: object({
      members: list(params, ({ name, required, role, description, plan }) =>
        object({
          name: JSON.stringify(name),
          required,
          role: JSON.stringify(role),
          description: isTool ? JSON.stringify(description && firstSentence(description)) : undefined,
          rule: printRule(plan),
        }),
      ),
    }),
    result: result && printOutcome(result, errorResponse),
  });
}

function printOperation({ operation, fields, body, responses, isUcp, errorResponse }: HttpBinding): string {
  return object({
    capabilities: JSON.stringify(operation.capabilities),
    op: JSON.stringify(operation.op),
    isUcp,
    method: JSON.stringify(operation.method),
    route: operation.isWebhook ? undefined : JSON.stringify(operation.path),
    fields: object(
      Object.fromEntries(Object.entries(fields).map(([part, list]) => [part, printFields(list)])),
    ),
    body: printBody(body),
    responses: list(responses, (one) =>
      object({
        status: JSON.stringify(one.status),
        headers: printFields(one.headers),
        body: printBody(one.body, /^(200|2XX)$/.test(one.status) ? errorResponse : undefined),
      }),
    ),
  });
}

function printFields(fields: readonly FieldBinding[]): string {
  return list(fields, ({ name, required, erratum, plan, decoding, separator }) =>
    object({
      name: JSON.stringify(name),
      required,
      erratum: JSON.stringify(erratum),
      rule: printRule(plan),
      decoding: decoding === "text" ? undefined : JSON.stringify(decoding),
      separator: JSON.stringify(separator),
    }),
  );
}

function printBody(body: BodyBinding | undefined, errorResponse?: string): string | undefined {
  return (
    body &&
    object({ required: body.required, isJson: body.isJson, rule: printOutcome(body.plan, errorResponse) })
  );
}

function printOutcome(plan: Plan, errorResponse: string | undefined): string {
  if (errorResponse === undefined) return printRule(plan);
  return object({ outcome: printRule(plan), errorResponse: `v.${camelCase(errorResponse)}` });
}

/** The export that lists a model's capabilities. A bundler drops it, and the extensions with it, if it is not used. */
export function printCapabilities({ capabilities, extensions }: Model, fallbackVersion: string): string {
  const listed = new Map([...capabilities, ...extensions].map(({ name, document }) => [name, document]));
  const entries = [...listed].map(([name, { value, id }]) => {
    const extension = extensions.find((one) => one.name === name);
    const stated = isObject(value) ? value.version : undefined;
    return object({
      name: JSON.stringify(name),
      version: JSON.stringify(isVersion(stated) ? stated : fallbackVersion),
      schema: JSON.stringify(id),
      extends: JSON.stringify(extension?.parents ?? []),
      extension: extension && `v.${extension.exportName}`,
    });
  });
  return `export const capabilities = /* @__PURE__ */ (() => [\n${entries.map((one) => `  ${one},\n`).join("")}])();\n`;
}

function printRule(plan: Plan): string {
  switch (plan.kind) {
    case "anything":
      return "{ allOf: [] }";
    case "shared":
      return `v.${camelCase(plan.name)}`;
    case "part":
      return `p.${camelCase(plan.name)}`;
    case "object":
      return object({
        members: list(plan.members, (one) =>
          object({ name: JSON.stringify(one.name), required: one.required, rule: printRule(one.plan) }),
        ),
      });
    default:
      return object({ [plan.kind]: list(plan.branches, printRule), erratum: JSON.stringify(plan.erratum) });
  }
}

function object(members: Readonly<Record<string, string | boolean | undefined>>): string {
  const present = Object.entries(members).filter(([, code]) => code !== undefined);
  return `{ ${present.map(([name, code]) => `${name}: ${code}`).join(", ")} }`;
}

function list<T>(items: readonly T[], print: (item: T) => string): string {
  return `[${items.map(print).join(", ")}]`;
}
