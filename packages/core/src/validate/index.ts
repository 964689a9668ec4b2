import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { bundle } from "../normalize/bundle.js";
import { parsePointer } from "../pointer.js";
import type { Lookup, Schema } from "../schema.js";

export interface Issue {
  path: (string | number)[];
  code: string;
  message: string;
}

export type ValidationResult<T = unknown> = { ok: true; value: T } | { ok: false; issues: Issue[] };

export interface CompiledValidator<T = unknown> {
  is(value: unknown): value is T;
  validate(value: unknown): ValidationResult<T>;
}

export interface CompileOptions {
  /** Asserts `format`. On by default. */
  formats?: boolean;
}

/** Compiles a projected schema whose references `lookup` answers. */
export function compileValidator<T = unknown>(
  schema: Schema,
  lookup: Lookup,
  { formats = true }: CompileOptions = {},
): CompiledValidator<T> {
  const ajv = new Ajv2020({ strict: false, allErrors: true, validateFormats: formats, logger: false });
  addFormats.default(ajv);
  const check = ajv.compile<T>(bundle(schema, lookup));
  return {
    is: (value): value is T => check(value),
    validate(value) {
      if (check(value)) return { ok: true, value };
      const issues = (check.errors ?? []).map(({ instancePath, keyword, message = "" }) => ({
        path: parsePointer(instancePath),
        code: keyword,
        message,
      }));
      return { ok: false, issues };
    },
  };
}
