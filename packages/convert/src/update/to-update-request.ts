import { failure } from "@ucp/protocol/json/issue";
import { getMember, isObject, type Json, type JsonObject, setMember } from "@ucp/protocol/json/value";
import { type Payload, unsupported, versionOf } from "../convert.js";
import type { Converted } from "../mapping/step.js";
import { kindOf } from "../releases/kinds.js";
import { type Plan, planOf } from "./plan.js";
import { PLANS } from "./plans.js";

export interface UpdateOptions<Release, Resource> {
  /** The response's `ucp.version`, if absent. */
  readonly release?: Release | undefined;
  /** Read from the response, if absent. */
  readonly resource?: Resource | undefined;
  /** Bundled JSON Schemas of the response and the update request, to use in place of those of UCP's own extensions. */
  readonly schemas?: { readonly response: object; readonly request: object } | undefined;
}

const plans = new WeakMap<object, Plan>();

/** The update request that leaves a checkout or a cart as it is. It is a deep copy, so it is yours to edit. */
export function toUpdateRequest<
  Release extends string = "2026-08-25",
  Resource extends "checkout" | "cart" = "checkout",
>(
  response: unknown,
  options?: UpdateOptions<Release, Resource>,
): Converted<Payload<Release, `update_${Resource}`, "request">>;
export function toUpdateRequest(
  response: unknown,
  options: UpdateOptions<string, string> = {},
): Converted<unknown> {
  const { schemas, release = versionOf(response) } = options;
  const kind =
    isObject(response) && response.line_items !== undefined
      ? (options.resource ?? kindOf(response))
      : undefined;
  if (kind !== "checkout" && kind !== "cart") {
    return failure([], "not_updatable", "Only a checkout or a cart response has an update request.");
  }
  const plan = schemas ? ownPlan(schemas) : getMember(PLANS, String(release))?.[kind];
  if (!plan) return unsupported(release, options.release === undefined ? ["ucp", "version"] : []);
  return { ok: true, value: copy(response as JsonObject, plan), losses: [] };
}

function ownPlan(schemas: { response: object; request: object }): Plan {
  const plan = plans.get(schemas) ?? planOf(schemas.response as JsonObject, schemas.request as JsonObject);
  plans.set(schemas, plan);
  return plan;
}

function copy(value: Json, general: Plan | undefined): Json {
  if (Array.isArray(value)) return value.map((item) => copy(item, general?.each));
  if (!isObject(value)) return value;
  const plan = general?.cases?.find((one) => value[one.tag] === one.value)?.plan ?? general;
  const result: JsonObject = {};
  for (const [name, member] of Object.entries(value)) {
    if (plan?.omit?.includes(name) || (name === "ucp" && isAnnotation(member))) continue;
    setMember(result, name, copy(member, getMember(plan?.members, name) ?? plan?.each));
  }
  return result;
}

/** Any object of a response may have a `ucp` member that no schema declares. */
function isAnnotation(member: Json): boolean {
  return isObject(member) && (member.request_constraints ?? member.map_order) !== undefined;
}
