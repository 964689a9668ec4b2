import { getMember, isObject, type Json } from "./value.js";

/** Adds steps to an RFC 6901 pointer. */
export function appendPointer(pointer: string, ...steps: readonly (string | number)[]): string {
  let result = pointer;
  for (const step of steps) {
    const text = String(step);
    result += `/${/[~/]/.test(text) ? text.replaceAll("~", "~0").replaceAll("/", "~1") : text}`;
  }
  return result;
}

export function parsePointer(pointer: string): string[] {
  const steps = pointer.split("/").slice(1);
  return pointer.includes("~")
    ? steps.map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"))
    : steps;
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
    return text.includes("%") ? decodeURIComponent(text) : text;
  } catch {
    return text;
  }
}
