import { erratumNote } from "@ucp/protocol/errata/note";
import type { Issue } from "../issue.js";
import { isSecretPath, looksSecret } from "../secrets.js";
import type { Fault } from "./trace.js";

const LONGEST_QUOTE = 60;
const LONGEST_LIST = 12;

export function quote(value: unknown): string {
  const text = JSON.stringify(typeof value === "string" ? value.slice(0, LONGEST_QUOTE) : value);
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE - 1)}…${text.at(-1)}` : text;
}

export function nameType(type: string): string {
  return type === "null" || type === "undefined" ? type : `${/^[aio]/.test(type) ? "an" : "a"} ${type}`;
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

export function listAll(all: readonly string[], conjunction = "or"): string {
  if (all.length < 2) return all[0] ?? "nothing";
  const shown = Math.min(all.length - 1, LONGEST_LIST);
  return `${all.slice(0, shown).join(", ")} ${conjunction} ${all.length - shown > 1 ? `${all.length - shown} others` : all.at(-1)}`;
}

function describeValue({ value, path, code, expected }: Fault): string {
  const type = value === null ? "null" : Array.isArray(value) ? "array" : typeof value;
  if (typeof value !== "string" && typeof value !== "number" && typeof value !== "boolean")
    return nameType(type);
  // Nothing says what the root is, or a scalar that stands in for a structure, so they could be secrets too.
  const isUnnamed = path.length === 0 || (code === "type" && /object|array/.test(expected.join()));
  if (isUnnamed || isSecretPath(path) || looksSecret(value)) {
    return code === "type" ? nameType(type) : `${nameType(type)} that is not shown`;
  }
  const text = typeof value === "string" ? quote(value) : String(value);
  return code === "type" ? `the ${type} ${text}` : text;
}

export function issueOf(fault: Fault): Issue {
  const { path, code, expected, found, message, erratum } = fault;
  return {
    path,
    code,
    message:
      (message ?? `Expected ${listAll(expected)}, found ${found ?? describeValue(fault)}.`) +
      (erratum ? erratumNote(erratum) : ""),
  };
}
