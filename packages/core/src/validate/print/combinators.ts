import type { Schema, SchemaObject } from "@ucp/standalone/json-schema/schema";
import { discriminatorOf } from "../../normalize/discriminator.js";
import { ARGUMENT, any, block, literal, not, type Subject, typeTest } from "./code.js";
import type { PredicatePrinter } from "./printer.js";

function tryEach(
  isExclusive: boolean,
  branches: readonly Schema[],
  subject: Subject,
  printer: PredicatePrinter,
): string {
  const tests = branches.map((branch) => printer.test(branch, subject));
  return isExclusive ? `${tests.map((test) => `(${test} ? 1 : 0)`).join(" + ")} === 1` : any(tests);
}

function unionTerm(
  isExclusive: boolean,
  branches: readonly Schema[],
  subject: Subject,
  printer: PredicatePrinter,
): string {
  const mayBeObject = typeTest("object", subject) !== "false";
  const discriminator = mayBeObject ? discriminatorOf(branches, printer.lookup) : undefined;
  if (!discriminator) return tryEach(isExclusive, branches, subject, printer);
  const { field, tags, required } = discriminator;
  const object: Subject = { ...ARGUMENT, type: "object" };
  const cases = branches.map((branch, index) => {
    const labels = (tags[index] ?? []).map((tag) => `case ${literal(tag)}:`).join(" ");
    return `${labels} return ${printer.test(branch, object)};`;
  });
  if (!required) cases.push(`case undefined: return ${tryEach(isExclusive, branches, object, printer)};`);
  const body = [...block(`switch (${printer.member(object, field).code})`, cases), "return false;"];
  if (subject.type !== "object") {
    body.unshift(
      `if (${not(typeTest("object", ARGUMENT))}) return ${tryEach(isExclusive, branches, ARGUMENT, printer)};`,
    );
  }
  return printer.call(printer.declareFunction(body), subject);
}

function conditionalTerm(
  condition: Schema,
  schema: SchemaObject,
  subject: Subject,
  printer: PredicatePrinter,
): string {
  const whenMet = printer.test(schema.then ?? true, subject);
  const otherwise = printer.test(schema.else ?? true, subject);
  return whenMet === otherwise
    ? whenMet
    : `(${printer.test(condition, subject)} ? ${whenMet} : ${otherwise})`;
}

/** The keywords that apply other schemas to the same value. */
export function combinatorTerms(schema: SchemaObject, subject: Subject, printer: PredicatePrinter): string[] {
  const terms: string[] = [];
  if (schema.if !== undefined) terms.push(conditionalTerm(schema.if, schema, subject, printer));
  if (schema.not !== undefined) terms.push(not(printer.test(schema.not, subject)));
  if (schema.anyOf) terms.push(unionTerm(false, schema.anyOf, subject, printer));
  if (schema.oneOf) terms.push(unionTerm(true, schema.oneOf, subject, printer));
  return [...terms, ...(schema.allOf ?? []).map((part) => printer.test(part, subject))];
}
