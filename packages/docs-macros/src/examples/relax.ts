import { isObject, type Json, type JsonObject, type Lookup, type Schema, type SchemaObject } from "@ucp/core";
import { memberSchemas } from "@ucp/core/sample";
import { compileValidator } from "@ucp/core/validate";
import { ELIDED, hasElision } from "./example-text.js";

/** Objects that stand for a larger one, whose other members may be anything. */
export type OpenObjects = ReadonlySet<Json>;

/**
 * Rewrites a schema to say nothing about what an example leaves out. The example itself is not touched, so
 * the path of each issue is the one that its author sees.
 */
export class Relaxer {
  constructor(
    readonly lookup: Lookup,
    readonly open: OpenObjects,
  ) {}

  /** With `lenient` the unknown parts are taken to fit, and without it not to. A `not` turns one into the other. */
  relax(schema: Schema, value: Json, lenient = true): Schema {
    if (typeof schema === "boolean" || !(this.open.has(value) || hasElision(value))) return schema;
    if (value === ELIDED) return lenient;
    const each = (schemas: readonly Schema[]): Schema[] =>
      schemas.map((one) => this.relax(one, value, lenient));
    const parts = each([
      ...(schema.$ref === undefined ? [] : [this.lookup(schema.$ref)]),
      ...(schema.allOf ?? []),
    ]);
    if (schema.type !== undefined) parts.push({ type: schema.type });
    if (schema.anyOf) parts.push({ anyOf: each(schema.anyOf) });
    if (schema.oneOf) {
      const matched = schema.oneOf.filter((branch) => this.#holds(branch, value, !lenient));
      const branches =
        matched.length > 1 ? schema.oneOf.map((one) => this.relax(one, value, !lenient)) : undefined;
      parts.push(branches ? { oneOf: branches } : { anyOf: each(schema.oneOf) });
    }
    if (schema.not !== undefined) parts.push({ not: this.relax(schema.not, value, !lenient) });
    if (schema.if !== undefined) {
      const outcomes = each([
        ...(this.#holds(schema.if, value, true) ? [schema.then ?? true] : []),
        ...(this.#holds(schema.if, value, false) ? [] : [schema.else ?? true]),
      ]);
      parts.push(lenient && outcomes.length > 1 ? { anyOf: outcomes } : { allOf: outcomes });
    }
    if (!lenient && (schema.const !== undefined || schema.enum)) return false;
    if (Array.isArray(value)) parts.push(this.#items(schema, value, lenient));
    if (isObject(value)) parts.push(this.#members(schema, value, lenient));
    return { allOf: parts };
  }

  #holds(schema: Schema, value: Json, lenient: boolean): boolean {
    return compileValidator(this.relax(schema, value, lenient), this.lookup, { interpret: true }).is(value);
  }

  #members(schema: SchemaObject, value: JsonObject, lenient: boolean): Schema {
    const names = Object.keys(value).filter((name) => name !== ELIDED);
    const isOpen = this.open.has(value) || names.length === 0;
    const hasMore = isOpen || Object.hasOwn(value, ELIDED);
    const unseen = Object.keys(schema.properties ?? {}).some((name) => !names.includes(name));
    if (isOpen && !lenient && unseen) return false;
    const properties = names.map((name): [string, Schema] => {
      const applied = memberSchemas(schema, name).map((one) => this.relax(one, value[name] ?? null, lenient));
      return [name, applied.length > 1 ? { allOf: applied } : (applied[0] ?? true)];
    });
    const dependents = Object.entries(schema.dependentSchemas ?? {}).filter(([name]) => names.includes(name));
    const { required, dependentRequired, propertyNames, minProperties, maxProperties } = schema;
    return defined({
      properties: Object.fromEntries(properties),
      allOf: dependents.length > 0 ? dependents.map(([, one]) => this.relax(one, value, lenient)) : undefined,
      propertyNames: hasMore && propertyNames ? { anyOf: [propertyNames, { const: ELIDED }] } : propertyNames,
      maxProperties,
      ...(!(isOpen && lenient) && { required, dependentRequired }),
      ...(!(hasMore && lenient) && { minProperties }),
    });
  }

  #items(schema: SchemaObject, value: Json[], lenient: boolean): Schema {
    const hasMore = value.includes(ELIDED);
    const prefixItems = value.map((item, index) =>
      this.relax(schema.prefixItems?.[index] ?? schema.items ?? true, item, lenient),
    );
    const { contains, minContains = 1, maxContains = Infinity, minItems, maxItems } = schema;
    const count = (assumed: boolean): number =>
      value.filter((item) => this.#holds(contains ?? true, item, assumed)).length;
    const mayContain =
      contains === undefined ||
      (((hasMore && lenient) || count(lenient) >= minContains) && count(!lenient) <= maxContains);
    const known = value.filter((item) => !hasElision(item)).map((item) => JSON.stringify(item));
    return defined({
      prefixItems,
      maxItems,
      uniqueItems: schema.uniqueItems && new Set(known).size < known.length,
      ...(!(hasMore && lenient) && { minItems }),
      // Kept only where it fails whatever was left out, so that the validator words the issue.
      ...(!mayContain &&
        (lenient ? { contains, minContains, maxContains: schema.maxContains } : { not: true })),
    });
  }
}

function defined(schema: Record<string, unknown>): SchemaObject {
  return Object.fromEntries(Object.entries(schema).filter(([, value]) => value !== undefined));
}
