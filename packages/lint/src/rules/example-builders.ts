import type { Json, JsonObject } from "@ucp/core";
import type { Example } from "../lint/rule.js";

export const STRING = { type: "string" };

export function one(schema: Json): Example {
  return { "gift.json": schema };
}

export function field(name: string, schema: JsonObject): Example {
  return one({ properties: { [name]: schema } });
}

/** An extension of the capability that `extended` writes. */
export function extension(name: string, addition: JsonObject): JsonObject {
  return { name, $defs: { "com.example.order": { allOf: [{ $ref: "order.json" }, addition] } } };
}

/** A capability, and one extension of it. */
export function extended(base: JsonObject, addition: JsonObject): Example {
  return {
    "order.json": { name: "com.example.order", ...base },
    "gift.json": extension("com.example.gift", addition),
  };
}
