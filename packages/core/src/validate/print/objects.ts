import type { Schema, SchemaObject } from "@ucp/standalone/json-schema/schema";
import { all, any, block, failUnless, literal, type Subject } from "./code.js";
import type { PredicatePrinter } from "./printer.js";
import { boundTerms } from "./scalars.js";
import { compileWithAjv, fixedEvaluation } from "./unevaluated.js";

const MEMBER: Subject = { code: "member", level: 1 };
const NAME: Subject = { code: "name", level: 1, type: "string" };

/** Holds for a member that is among these names or patterns, or that satisfies `rest`. */
function otherMemberTerm(
  names: Iterable<string>,
  patterns: Iterable<string>,
  rest: Schema,
  printer: PredicatePrinter,
): string {
  const test = printer.test(rest, MEMBER);
  if (test === "true") return test;
  return any([
    ...[...names].map((name) => `name === ${literal(name)}`),
    ...[...patterns].map((pattern) => `${printer.pattern(pattern)}.test(name)`),
    test,
  ]);
}

function eachMember(terms: readonly string[], subject: Subject, printer: PredicatePrinter): string {
  const lines = terms.flatMap(failUnless);
  if (lines.length === 0) return "true";
  const loop = block("for (const name in value)", [
    "const member = value[name];",
    "if (member === undefined) continue;",
    ...lines,
  ]);
  return printer.call(printer.declareFunction([...loop, "return true;"]), subject);
}

function unevaluatedTerm(schema: SchemaObject, subject: Subject, printer: PredicatePrinter): string {
  const { unevaluatedProperties = true } = schema;
  if (unevaluatedProperties === true) return "true";
  const evaluated = fixedEvaluation(schema, printer.lookup);
  if (!evaluated) return printer.call(compileWithAjv(schema, printer), subject);
  if (evaluated.all) return "true";
  return eachMember(
    [otherMemberTerm(evaluated.names, evaluated.patterns, unevaluatedProperties, printer)],
    subject,
    printer,
  );
}

export function objectTerms(schema: SchemaObject, subject: Subject, printer: PredicatePrinter): string[] {
  const { properties = {}, patternProperties = {}, required = [] } = schema;
  const has = (name: string): string => `${printer.member(subject, name).code} !== undefined`;
  const ifPresent = (name: string, term: string): string =>
    term === "true" ? term : any([`${printer.member(subject, name).code} === undefined`, term]);
  const fields = Object.entries(properties).map(([name, field]) => {
    const test = printer.test(field, printer.member(subject, name));
    return required.includes(name) ? test : ifPresent(name, test);
  });
  const everyMember = [
    printer.test(schema.propertyNames ?? true, NAME),
    ...Object.entries(patternProperties).map(([pattern, field]) =>
      any([`!${printer.pattern(pattern)}.test(name)`, printer.test(field, MEMBER)]),
    ),
    otherMemberTerm(
      Object.keys(properties),
      Object.keys(patternProperties),
      schema.additionalProperties ?? true,
      printer,
    ),
  ];
  const counted = (): string => `${printer.helper("countMembers")}(${subject.code})`;
  return [
    all(required.map(has)),
    ...Object.entries(schema.dependentRequired ?? {}).map(([name, names]) =>
      ifPresent(name, all(names.map(has))),
    ),
    ...boundTerms(counted, { ">=": schema.minProperties, "<=": schema.maxProperties }),
    ...fields,
    eachMember(everyMember, subject, printer),
    ...Object.entries(schema.dependentSchemas ?? {}).map(([name, part]) =>
      ifPresent(name, printer.test(part, subject)),
    ),
    unevaluatedTerm(schema, subject, printer),
  ];
}
