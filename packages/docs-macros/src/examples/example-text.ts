import { isObject, type Json } from "@ucp/core";

/** Stands for the elision marker once parsed, so that three dots written with escapes stay data. */
export const ELIDED = "\u0000...";

const ENVELOPE = /^\s*(?:(?:GET|POST|PUT|PATCH|DELETE)\s|HTTP\/)[\s\S]*?(?:\n[ \t]*\r?\n|$)/;
const STRING_OR_COMMENT = /"(?:[^"\\\n]|\\.)*"|\/\/.*/g;
const STRING_OR_ELISION = /"(?:[^"\\\n]|\\.)*"|\[\s*\.\.\.\s*\]|\{\s*\.\.\.\s*\}/g;

/** An example as strict JSON. Every value stays on the line where it was written. */
export function toStrictJson(body: string, version: string): string {
  const lineEnds = (text: string): string => text.replace(/[^\n]/g, "");
  const content = body.replace(ENVELOPE, lineEnds);
  if (content !== body && content.trim() === "") return "{}";
  const marker = JSON.stringify(ELIDED);
  return content
    .replace(/\{\{\s*ucp_version\s*\}\}/g, version)
    .replace(STRING_OR_COMMENT, (found) => (found.startsWith('"') ? found : ""))
    .replace(STRING_OR_ELISION, (found) => {
      if (found.startsWith('"')) return found === '"..."' ? marker : found;
      return found.replace("...", found.startsWith("[") ? marker : `${marker}:${marker}`);
    });
}

export function hasElision(value: Json): boolean {
  if (Array.isArray(value)) return value.some(hasElision);
  return isObject(value) ? Object.values(value).some(hasElision) : value === ELIDED;
}
