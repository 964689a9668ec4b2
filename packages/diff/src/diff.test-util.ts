import { keyOf, Projection, schemasFrom } from "@ucp/core";
import { compileValidator } from "@ucp/core/validate";
import { diffSchemas } from "./index.js";

export const STR = { type: "string" };

export const object = (properties, ...required) => ({ type: "object", properties, required });

export const INT = { type: "integer" };
export const tagged = (tag, more = {}) => object({ kind: { const: tag }, ...more }, "kind");
export const list = (items, more = {}) => ({ type: "array", items, ...more });

export const diffFiles = (before, after) => diffSchemas(schemasFrom(before), schemasFrom(after));

export const diffOne = (before, after) => diffFiles({ "a.json": before }, { "a.json": after });

/** The changes in one view, each as "severity code path breaks". */
export function linesOf({ changes }, direction, op = direction === "request" ? "create" : "read") {
  return changes
    .filter((change) => change.direction === direction && change.op === op)
    .map(({ severity, code, path, breaks }) => [severity, code, path, ...breaks].filter(Boolean).join(" "));
}

/** A validator made apart from the checker's own. */
export function validatorAt(set, key, view) {
  const { lookup } = new Projection(set, view);
  return compileValidator(lookup(keyOf(set.siteOf(key))), lookup);
}
