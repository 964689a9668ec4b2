import { camelCase } from "@ucp/core";
import { signatureOf } from "@ucp/core/services";
import type { Bindings, BodyBinding, FieldBinding, HttpBinding, RpcBinding } from "./bindings.js";
import type { Plan } from "./plan.js";

/** The exports of `services/index.js`, which imports the model's validators as `v` and the parts as `p`. */
export function printTables({ rest, mcp, embedded }: Bindings, version: string): string {
  const stated = JSON.stringify(version);
  const rpc = (transport: "mcp" | "embedded", bindings: readonly RpcBinding[]): string =>
    table(bindings.map((binding) => [binding.method.name, printMethod(binding, transport)]));
  const operations = table(rest.map((binding) => [binding.operation.name, printOperation(binding)]));
  return [
    `export const rest = /* @__PURE__ */ httpService(${operations}, ${stated});`,
    `export const mcp = /* @__PURE__ */ rpcService(${rpc("mcp", mcp)});`,
    `export const embedded = /* @__PURE__ */ rpcService(${rpc("embedded", embedded)});`,
    `export const businessError = /* @__PURE__ */ businessErrorMaker(${stated});\n`,
  ].join("\n\n");
}

/** A function, so that a bundler drops the validators of a transport that is not used. */
function table(entries: readonly [name: string, entry: string][]): string {
  return `() => [\n${entries.map(([name, entry]) => `  [${JSON.stringify(name)}, ${entry}],\n`).join("")}]`;
}

function printMethod({ method, params, result }: RpcBinding, transport: "mcp" | "embedded"): string {
  const { positions, isNotification, isTool } = signatureOf(method, transport);
  return object({
    positions: JSON.stringify(positions),
    isNotification,
    isTool,
    params: printRule(params),
    result: result && printRule(result),
  });
}

function printOperation({ operation, fields, body, responses }: HttpBinding): string {
  return object({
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
        body: printBody(one.body),
      }),
    ),
  });
}

function printFields(fields: readonly FieldBinding[]): string {
  return list(fields, ({ name, required, plan, decoding, separator }) =>
    object({
      name: JSON.stringify(name),
      required,
      rule: printRule(plan),
      decoding: decoding === "text" ? undefined : JSON.stringify(decoding),
      separator: JSON.stringify(separator),
    }),
  );
}

function printBody(body: BodyBinding | undefined): string | undefined {
  return body && object({ required: body.required, isJson: body.isJson, rule: printRule(body.plan) });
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
      return object({ [plan.kind]: list(plan.branches, printRule) });
  }
}

function object(members: Readonly<Record<string, string | boolean | undefined>>): string {
  const present = Object.entries(members).filter(([, code]) => code !== undefined);
  return `{ ${present.map(([name, code]) => `${name}: ${code}`).join(", ")} }`;
}

function list<T>(items: readonly T[], print: (item: T) => string): string {
  return `[${items.map(print).join(", ")}]`;
}
