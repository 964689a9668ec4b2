import { type Converted, convert, toUpdateRequest } from "@ucp/convert";
import { KINDS } from "@ucp/convert/internal/releases/kinds";
import { failure } from "@ucp/protocol/json/issue";
import { isObject, type Json } from "@ucp/protocol/json/value";

export interface ConvertFlags {
  to?: string;
  from?: string;
  op?: string;
  request?: boolean;
  response?: boolean;
  id?: string;
  update?: boolean;
  strict?: boolean;
}

export const OPERATION_NAMES: readonly string[] = [...KINDS.keys(), "profile"];

export function convertDocument(payload: Json, flags: ConvertFlags): Converted<unknown> {
  const { to, from, op: operation, id } = flags;
  const members = isObject(payload) ? payload : {};
  if (members.jsonrpc !== undefined) {
    return failure([], "envelope", "This is a JSON-RPC message. Give the payload that it carries.");
  }
  if (to === undefined) return toUpdateRequest(payload, { release: from });
  const isRequest = flags.request ?? (!flags.response && !flags.update && members.ucp === undefined);
  const result = convert(payload, { to, from, operation, id, direction: isRequest ? "request" : "response" });
  if (!result.ok || !flags.update) return result;
  const update = toUpdateRequest(result.value, { release: to });
  return update.ok ? { ...update, losses: result.losses } : update;
}
