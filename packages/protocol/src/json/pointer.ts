import { getMember, isObject, type Json } from "./value.js";

/** Adds steps to an RFC 6901 pointer. */
export function appendPointer(pointer: string, ...steps: readonly (string | number)[]): string {
  let result = pointer;
  for (const step of steps) result += `/${String(step).replaceAll("~", "~0").replaceAll("/", "~1")}`;
  return result;
}

export function parsePointer(pointer: string): string[] {
  return pointer
    .split("/")
    .slice(1)
    .map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
}

export function valueAtPointer(root: Json | undefined, pointer: string): Json | undefined {
  let value = root;
  for (const step of parsePointer(pointer)) {
    if (Array.isArray(value)) value = /^(0|[1-9]\d*)$/.test(step) ? value[Number(step)] : undefined;
    else value = isObject(value) ? getMember(value, step) : undefined;
  }
  return value;
}

export function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
