import { type Model, pascalCase } from "@ucp/core";
import type { Method } from "@ucp/core/services";
import { asCommentText, commentOf } from "../types/doc-comment.js";
import type { Bindings, BodyBinding, HttpBinding, RpcBinding } from "./bindings.js";
import type { Member, Plan } from "./plan.js";

const PARAMETER = "<E extends Extensions = []>";

const HELPERS = `/** Extensions to apply, each given by name or, if it was generated apart, by its interface. */
export type Extensions = readonly (keyof $Extensions | object)[];

type $With<Name, Base, E extends Extensions> = T.Extended<Base, { [I in keyof E]: $Addition<Name, E[I] extends keyof $Extensions ? $Extensions[E[I]] : E[I]> }>;
type $Addition<Name, Extension> = Name extends keyof Extension ? Extension[Name] : unknown;
`;

/** The text of `services/types.d.ts`, after its imports of the model's types as `T` and the parts as `P`. */
export function printServiceTypes(model: Model, { rest, mcp, embedded }: Bindings): string {
  const extensions = model.extensions.map(
    ({ exportName }) => `${exportName}: T.${pascalCase(exportName)}Extension;`,
  );
  return [
    `/** Each REST operation and webhook, by operationId. Header names are in lower case. */`,
    `export interface RestOperations${PARAMETER} ${block(rest.map(printOperation))}\n`,
    "/** Each MCP tool, by name. */",
    `export interface McpMethods${PARAMETER} ${block(mcp.map(printMethod))}\n`,
    "/** Each embedded method, by name. A notification has no `result`. */",
    `export interface EmbeddedMethods${PARAMETER} ${block(embedded.map(printMethod))}\n`,
    HELPERS,
    `interface $Extensions ${block(extensions)}\n`,
    "export {};\n",
  ].join("\n");
}

function printMethod({ method, params, result, errorResponse }: RpcBinding): string {
  const members = [`params: ${printMembers(params)};`, ...(result ? [`result: ${printPlan(result)};`] : [])];
  return printEntry(method, [...members, ...printErrorResponse(errorResponse)]);
}

function printErrorResponse(name: string | undefined): string[] {
  return name === undefined
    ? []
    : [`/** What it may answer in place of its result. */\nerrorResponse: T.${name};`];
}

function printOperation({ operation, fields, body, responses, isUcp, errorResponse }: HttpBinding): string {
  const printed = responses.map(({ status, description, headers, body: content }) => {
    const key = /^[1-9]\d*$/.test(status) ? status : JSON.stringify(status);
    return `${comment(description)}${key}: ${block([`headers: ${printMembers(headers)};`, printBody(content)])};`;
  });
  return printEntry(operation, [
    `method: ${JSON.stringify(operation.method)};`,
    `${operation.isWebhook ? "webhook" : "route"}: ${JSON.stringify(operation.path)};`,
    ...Object.entries(fields).map(([part, members]) => `${part}: ${printMembers(members)};`),
    printBody(body),
    `responses: ${block(printed)};`,
    ...printErrorResponse(errorResponse),
    ...(isUcp ? ["/** It may also fail with any 4xx or 5xx. */\nprotocolErrors: true;"] : []),
  ]);
}

function printEntry(method: Method, members: readonly string[]): string {
  const { name, summary, description, capabilities } = method;
  const all = [`capabilities: ${JSON.stringify(capabilities)};`, ...members];
  return `${comment(description ?? summary)}${keyOf(name)}: ${block(all)};`;
}

function printBody(body: BodyBinding | undefined): string {
  if (!body) return "body?: undefined;";
  return `body${body.required ? "" : "?"}: ${body.isJson ? printPlan(body.plan) : "Uint8Array"};`;
}

function printPlan(plan: Plan): string {
  switch (plan.kind) {
    case "anything":
      return "unknown";
    case "shared":
      return plan.isExtensible ? `$With<"${plan.name}", T.${plan.name}, E>` : `T.${plan.name}`;
    case "part":
      return plan.primitive ?? `P.${plan.name}`;
    case "object":
      return printMembers(plan.members);
    case "allOf":
      return plan.branches.map((branch) => `(${printPlan(branch)})`).join(" & ") || "unknown";
    default:
      return plan.branches.map(printPlan).join(" | ") || "never";
  }
}

function printMembers(members: readonly Member[]): string {
  return block(
    members.map(
      ({ name, required, description, plan }) =>
        `${comment(description)}${keyOf(name)}${required ? "" : "?"}: ${printPlan(plan)};`,
    ),
  );
}

function keyOf(name: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : JSON.stringify(name);
}

function comment(text: string | undefined): string {
  const doc = asCommentText(text ?? "");
  return doc === "" || doc.includes("\n") ? commentOf(doc) : `/** ${doc} */\n`;
}

function block(members: readonly string[]): string {
  return members.length === 0 ? "{}" : `{\n${members.join("\n").replace(/(^|\n)/g, "$1  ")}\n}`;
}
