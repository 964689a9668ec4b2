import { camelCase, type Model } from "@ucp/core";
import { literal } from "@ucp/core/validate/print";

const SHARED_TYPES = `
/** Ajv's \`ErrorObject\`. */
export interface ErrorObject {
  keyword: string;
  instancePath: string;
  schemaPath: string;
  params: Record<string, any>;
  propertyName?: string;
  message?: string;
}

export interface ValidateFunction<T = unknown> {
  (data: unknown): data is T;
  /** Why the last call gave false. */
  errors?: ErrorObject[] | null;
}
`;

export function printDeclarations({ definitions }: Model, typesImport: string): string {
  const names = [...definitions.keys()];
  return [
    `import type * as types from ${literal(typesImport)};`,
    SHARED_TYPES,
    // The prefix lets a reserved word, such as "package", be exported.
    ...names.map((name) => `declare const $${name}: ValidateFunction<types.${name}>;`),
    `export {\n${names.map((name) => `  $${name} as ${camelCase(name)},\n`).join("")}};\n`,
  ].join("\n");
}
