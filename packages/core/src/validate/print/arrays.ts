import type { Schema, SchemaObject } from "@ucp/standalone/json-schema/schema";
import { bundle } from "../../normalize/bundle.js";
import { all, any, block, failUnless, literal, type Subject } from "./code.js";
import { formatsOf } from "./formats.js";
import type { PredicatePrinter } from "./printer.js";
import { boundTerms } from "./scalars.js";

const ITEM: Subject = { code: "item", level: 1 };

function eachItem(start: number, lines: readonly string[]): string[] {
  return block(`for (let index = ${start}; index < value.length; index++)`, [
    "const item = value[index];",
    ...lines,
  ]);
}

function containsBody(entry: Schema, schema: SchemaObject, printer: PredicatePrinter): string[] {
  const { minContains = 1, maxContains } = schema;
  return [
    "let count = 0;",
    ...eachItem(0, [`if (${printer.test(entry, ITEM)}) count++;`]),
    `return ${all(boundTerms(() => "count", { ">=": minContains, "<=": maxContains }))};`,
  ];
}

/** Ajv loses track of the items that `contains` and failed branches saw, so the explainer's rules decide. */
function unevaluatedItemsPredicate(schema: SchemaObject, printer: PredicatePrinter): string {
  const refs: string[] = [];
  const bundled = bundle(schema, printer.lookup, { nameOf: (ref) => String(refs.push(ref) - 1) });
  const printed = refs.map((ref) => printer.predicate(printer.lookup(ref)));
  const formats = formatsOf({ allOf: [bundled, ...Object.values(bundled.$defs ?? {})] });
  const code = `${printer.helper("interpret")}(${literal(JSON.stringify(bundled))}, ${printer.formatTable(formats)}, [${printed}])`;
  return printer.declareConstant("check", code);
}

export function arrayTerms(schema: SchemaObject, subject: Subject, printer: PredicatePrinter): string[] {
  const { prefixItems = [], items = true, contains, unevaluatedItems = true } = schema;
  const { code, level } = subject;
  const terms = boundTerms(() => `${code}.length`, { ">=": schema.minItems, "<=": schema.maxItems });
  const run = (body: string[]): number => terms.push(printer.call(printer.declareFunction(body), subject));
  for (const [index, item] of prefixItems.entries()) {
    terms.push(
      any([
        `${code}.length <= ${index}`,
        printer.test(item, { code: `${code}[${index}]`, level: level + 1 }),
      ]),
    );
  }
  const itemLines = failUnless(printer.test(items, ITEM));
  if (itemLines.length > 0) run([...eachItem(prefixItems.length, itemLines), "return true;"]);
  if (contains !== undefined) run(containsBody(contains, schema, printer));
  if (schema.uniqueItems) terms.push(`${printer.helper("firstRepeat")}(${code}) < 0`);
  if (unevaluatedItems !== true)
    terms.push(printer.call(unevaluatedItemsPredicate(schema, printer), subject));
  return terms;
}
