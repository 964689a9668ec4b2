import type { Json } from "@ucp/protocol/json/value";
import type { SchemaObject } from "@ucp/standalone/json-schema/schema";
import { any, literal, type Subject } from "./code.js";
import type { PredicatePrinter } from "./printer.js";

/** Beyond this many values, a set is quicker than comparing with each. */
const SHORT_ENUM = 16;

function isOneOf(values: readonly Json[], { code }: Subject, printer: PredicatePrinter): string {
  const scalars = values.filter((value) => value === null || typeof value !== "object");
  const structures = values.filter((value) => value !== null && typeof value === "object");
  return any([
    ...(scalars.length > SHORT_ENUM
      ? [`${printer.declareConstant("values", `new Set(${literal(scalars)})`)}.has(${code})`]
      : scalars.map((value) => `${code} === ${literal(value)}`)),
    ...structures.map(
      (value) => `${printer.helper("isEqual")}(${printer.declareConstant("value", literal(value))}, ${code})`,
    ),
  ]);
}

export function allowedValueTerms(
  schema: SchemaObject,
  subject: Subject,
  printer: PredicatePrinter,
): string[] {
  const lists = [schema.const === undefined ? undefined : [schema.const], schema.enum];
  return lists.flatMap((values) => (values ? isOneOf(values, subject, printer) : []));
}

/** Compares an expression with each bound that is set. */
export function boundTerms(code: () => string, bounds: Record<string, number | undefined>): string[] {
  return Object.entries(bounds).flatMap(([operator, bound]) =>
    bound === undefined ? [] : `${code()} ${operator} ${literal(bound)}`,
  );
}

export function numberTerms(schema: SchemaObject, { code }: Subject, printer: PredicatePrinter): string[] {
  const { minimum, maximum, exclusiveMinimum, exclusiveMaximum, multipleOf } = schema;
  const terms = boundTerms(() => code, {
    ">=": minimum,
    "<=": maximum,
    ">": exclusiveMinimum,
    "<": exclusiveMaximum,
  });
  if (multipleOf !== undefined)
    terms.push(`${printer.helper("isMultiple")}(${code}, ${literal(multipleOf)})`);
  return terms;
}

export function stringTerms(schema: SchemaObject, { code }: Subject, printer: PredicatePrinter): string[] {
  const { minLength, maxLength, pattern, format } = schema;
  const counted = (): string => `${printer.helper("countCodePoints")}(${code})`;
  const terms: string[] = [];
  // A code point is one or two code units, so the length alone nearly always decides.
  if (minLength) terms.push(any([`${code}.length >= ${minLength * 2 - 1}`, `${counted()} >= ${minLength}`]));
  if (maxLength !== undefined)
    terms.push(any([`${code}.length <= ${maxLength}`, `${counted()} <= ${maxLength}`]));
  if (pattern !== undefined) terms.push(`${printer.pattern(pattern)}.test(${code})`);
  const formatTest = format === undefined ? undefined : printer.format(format);
  if (formatTest) terms.push(`${formatTest}(${code})`);
  return terms;
}
