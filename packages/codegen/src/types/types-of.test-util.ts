import { buildModel, type SchemaSet } from "@ucp/core";
import { expect } from "vitest";
import { emitTypes } from "./index.js";

export const STR = { type: "string" };
export const INT = { type: "integer" };
export const when = (name: string, value: unknown) => ({
  required: [name],
  properties: { [name]: { const: value } },
});

export async function typesOf(set: SchemaSet): Promise<string> {
  const model = buildModel(set);
  expect(model.diagnostics).toEqual([]);
  return (await emitTypes(model))[0]?.text ?? "";
}
