export type Json = null | boolean | number | string | Json[] | JsonObject;
export type JsonObject = { [member: string]: Json };

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The same test, for a value that was parsed from JSON. */
export const isObject = isRecord as (value: unknown) => value is JsonObject;

/** Reads an own member, so that `constructor` and `__proto__` are ordinary names. */
export function getMember<T>(object: Readonly<Record<string, T>> | undefined, name: string): T | undefined {
  return object !== undefined && Object.hasOwn(object, name) ? object[name] : undefined;
}

/** Writes an own member, even one named `__proto__`. */
export function setMember<T>(object: Record<string, T>, name: string, value: T): void {
  if (name !== "__proto__") object[name] = value;
  else Object.defineProperty(object, name, { value, enumerable: true, writable: true, configurable: true });
}

/** Compares values of any depth. An `undefined` member counts as absent. `onStep` lets a caller bound the work. */
export function equalWithin(first: unknown, second: unknown, onStep?: (depth: number) => void): boolean {
  if (first === second || typeof first !== "object") return first === second;
  const pending: [unknown, unknown, number][] = [[first, second, 0]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [left, right, depth] = next;
    if (left === right) continue;
    if (typeof left !== "object" || typeof right !== "object" || !left || !right) return false;
    const entries = Object.entries(left).filter(([, value]) => value !== undefined);
    const size = Object.values(right).filter((value) => value !== undefined).length;
    if (Array.isArray(left) !== Array.isArray(right) || entries.length !== size) return false;
    for (const [key, value] of entries) {
      onStep?.(depth);
      pending.push([value, getMember(right as JsonObject, key), depth + 1]);
    }
  }
  return true;
}

export function jsonEqual(left: unknown, right: unknown): boolean {
  return equalWithin(left, right);
}

/** Orders by code unit, which unlike `localeCompare` is the same on every machine. */
export function compareText(left: string, right: string): number {
  return left < right ? -1 : left > right ? 1 : 0;
}

export function textOf(value: Json | undefined): string | undefined {
  return typeof value === "string" ? value : undefined;
}

/** The narrowest of JSON Schema's types that a value has. */
export function jsonTypeOf(
  value: Json,
): "null" | "boolean" | "integer" | "number" | "string" | "array" | "object" {
  if (value === null) return "null";
  if (Array.isArray(value)) return "array";
  return Number.isInteger(value) ? "integer" : (typeof value as "boolean" | "number" | "string" | "object");
}
