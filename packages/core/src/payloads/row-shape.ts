import {
  applicable,
  catchAllsOf,
  declarationsOf,
  everyBranch,
  fieldNamesOf,
  isClosable,
} from "@ucp/standalone/json-schema/applicable";
import { type JsonType, type Lookup, type Schema, typesOf } from "@ucp/standalone/json-schema/schema";
import type { RuntimeValidator } from "../find/options.js";
import { flatten } from "../normalize/flatten.js";
import { safePattern } from "../validate/patterns/safe-pattern.js";

/** What a schema says about the columns of a table whose rows it judges. */
export interface RowShape {
  readonly columns: readonly string[];
  readonly required: readonly string[];
  /** Whether the schema names this column or gives a pattern for it. */
  declares(column: string): boolean;
  /** Whether a column that it does not declare is refused. */
  readonly isClosed: boolean;
  /** Empty if the schema leaves the type open. */
  typesOf(column: string): ReadonlySet<JsonType>;
}

const sources = new WeakMap<RuntimeValidator, [Schema, Lookup]>();

export function rememberShape(validator: RuntimeValidator, schema: Schema, lookup: Lookup): void {
  sources.set(validator, [schema, lookup]);
}

export function rowShapeOf(validator: RuntimeValidator, isStrict: boolean): RowShape {
  const [schema, lookup] = sources.get(validator) ?? [true, () => true];
  const parts = applicable([schema], lookup, everyBranch);
  const certain = applicable([schema], lookup, () => []);
  const columns = fieldNamesOf(parts);
  const declarations = (column: string): Schema[] => declarationsOf(parts, column, safePattern);
  return {
    columns,
    required: [...new Set(certain.flatMap(({ required = [] }) => required))],
    declares: (column) => columns.includes(column) || declarations(column).length > 0,
    isClosed:
      (isStrict && isClosable(parts)) ||
      certain.some((part) => (part.additionalProperties ?? part.unevaluatedProperties) === false),
    typesOf(column) {
      const own = declarations(column);
      const schemas = own.length > 0 ? own : catchAllsOf(parts);
      const merged = flatten({ allOf: [true, ...declarationsOf(certain, column, safePattern)] }, lookup);
      const possible = merged && typesOf(merged) ? [merged] : applicable(schemas, lookup, everyBranch);
      return new Set(
        possible.flatMap((part) => typesOf(part) ?? (part.enum ?? [part.const]).flatMap(typeOfValue)),
      );
    },
  };
}

function typeOfValue(value: unknown): JsonType[] {
  if (value === undefined || value === null) return [];
  return [Array.isArray(value) ? "array" : (typeof value as JsonType)];
}
