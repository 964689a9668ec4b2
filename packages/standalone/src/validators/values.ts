import { equalWithin, isRecord } from "@ucp/protocol/json/value";

export type Members = Record<string, unknown>;

/** How many levels of a value are followed. Only a recursive schema or `uniqueItems` can go that far. */
export const MAX_DEPTH = 512;

/** Throws rather than answers, since `not` would turn a refusal into acceptance. */
export function checkDepth(depth: number): void {
  if (depth > MAX_DEPTH) throw new RangeError("The value is nested too deeply.");
}

/** Reads a member without mistaking what every object inherits, such as `constructor`, for one. */
export function memberOf(object: Members, name: string): unknown {
  const value = object[name];
  const mayBeInherited = typeof value === "function" || name === "__proto__";
  return mayBeInherited && !Object.hasOwn(object, name) ? undefined : value;
}

/** Members that are `undefined` count as absent, as they do in `JSON.stringify`. */
export function namesOf(object: Members): string[] {
  const names: string[] = [];
  for (const name in object) if (object[name] !== undefined) names.push(name);
  return names;
}

export function countMembers(object: Members): number {
  let count = 0;
  for (const name in object) if (object[name] !== undefined) count++;
  return count;
}

export function countCodePoints(text: string): number {
  let count = 0;
  for (let index = 0; index < text.length; count++) index += (text.codePointAt(index) ?? 0) > 0xffff ? 2 : 1;
  return count;
}

export function isEqual(left: unknown, right: unknown, depth = 0): boolean {
  return equalWithin(left, right, depth === 0 ? checkDepth : (below) => checkDepth(depth + below));
}

/** Up to this length, comparing pairs is quicker than hashing and allocates nothing. */
const SHORT_LIST = 16;

/** The index of the first item that equals an earlier one, or -1. */
export function firstRepeat(items: readonly unknown[]): number {
  const seen = items.length > SHORT_LIST ? new Set<string>() : undefined;
  for (let index = 0; index < items.length; index++) {
    if (seen) {
      if (seen.add(canonicalText(items[index], 0)).size === index) return index;
    } else {
      for (let other = 0; other < index; other++) if (isEqual(items[other], items[index])) return index;
    }
  }
  return -1;
}

function canonicalText(value: unknown, depth: number): string {
  checkDepth(depth);
  if (Array.isArray(value)) return `[${value.map((item) => canonicalText(item, depth + 1))}]`;
  if (!isRecord(value)) return typeof value === "string" ? JSON.stringify(value) : String(value);
  const names = namesOf(value).sort();
  return `{${names.map((name) => `${JSON.stringify(name)}:${canonicalText(value[name], depth + 1)}`)}}`;
}

/** Divides the numbers as they are written in decimal, so that 0.07 is a multiple of 0.01. */
export function isMultiple(value: number, divisor: number): boolean {
  if (Number.isSafeInteger(value) && Number.isSafeInteger(divisor)) return value % divisor === 0;
  if (!Number.isFinite(value)) return false;
  const [valueDigits, valuePower] = decimalOf(value);
  const [divisorDigits, divisorPower] = decimalOf(divisor);
  const scale = 10n ** BigInt(Math.abs(valuePower - divisorPower));
  return !(valuePower > divisorPower
    ? (valueDigits * scale) % divisorDigits
    : valueDigits % (divisorDigits * scale));
}

function decimalOf(value: number): [digits: bigint, power: number] {
  const [mantissa = "", power] = value.toExponential().split("e");
  const [whole, fraction = ""] = mantissa.split(".");
  return [BigInt(whole + fraction), Number(power) - fraction.length];
}
