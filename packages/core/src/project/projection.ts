import { getMember, setMember } from "@ucp/protocol/json/value";
import {
  isSchema,
  isSchemaObject,
  type Lookup,
  mapSubschemas,
  type Schema,
  type SchemaObject,
} from "@ucp/standalone/json-schema/schema";
import { childOf, keyOf, type Site, valueAt } from "../load/document.js";
import type { SchemaSet } from "../load/schema-set.js";
import { readAnnotation, ruleFor } from "./annotations.js";
import { omissionsByBranch } from "./inherited-rules.js";
import { isAnnotated, soundKeywords } from "./keywords.js";
import { withOrigin } from "./origin.js";
import type { View } from "./view.js";

export interface ProjectionOptions {
  /** Keeps the fields that a transition plans to add, as optional ones. */
  includeFuture?: boolean;
}

const NO_FIELDS: ReadonlySet<string> = new Set();

/**
 * A schema set as one view sees it. Each schema is plain JSON Schema whose `$ref`s are keys for `lookup`.
 * Schemas are projected on demand, and mistakes met on the way go to the set's `diagnostics`.
 */
export class Projection {
  readonly #projected = new Map<string, Schema>();
  readonly #inlining = new Set<string>();

  constructor(
    readonly set: SchemaSet,
    readonly view: View,
    readonly options: ProjectionOptions = {},
  ) {}

  readonly lookup: Lookup = (key) => {
    let schema = this.#projected.get(key);
    if (schema === undefined) {
      const site = this.set.siteOf(key);
      if (!site) throw new Error(`No document holds ${key}`);
      schema = this.#project(site, valueAt(site), NO_FIELDS);
      this.#projected.set(key, schema);
    }
    return schema;
  };

  #project(site: Site, source: unknown, omitted: ReadonlySet<string>): Schema {
    if (!isSchemaObject(source)) {
      if (isSchema(source)) return source;
      const remedy = "A schema is an object, true or false. Correct it, or the reference that leads here.";
      this.set.reportAt(site, "invalid-keyword", "This is used as a schema but is not one.", remedy);
      return true;
    }
    const sound = soundKeywords(this.set, site, source);
    const omissions = sound.allOf ? omissionsByBranch(this.set, site, sound.allOf.length, this.view) : [];
    const schema = mapSubschemas(sound, (subschema, path) => {
      const inherited = path[0] === "allOf" ? omissions[path[1] as number] : undefined;
      return this.#project(childOf(site, ...path), subschema, inherited ?? NO_FIELDS);
    });
    if (sound.properties) this.#applyAnnotations(site, sound.properties, schema, omitted);
    this.#linkRef(site, schema, omitted);
    this.#linkDynamicRef(site, schema);
    return withOrigin(schema, site);
  }

  #applyAnnotations(
    site: Site,
    declared: Record<string, Schema>,
    schema: SchemaObject,
    inherited: ReadonlySet<string>,
  ): void {
    const kept: Record<string, Schema> = {};
    const required = new Set(schema.required);
    const omitted: string[] = [];
    for (const [name, source] of Object.entries(declared)) {
      const field = getMember(schema.properties, name) ?? true;
      const annotation = isAnnotated(source, this.view.direction)
        ? readAnnotation(this.set, childOf(site, "properties", name), source, this.view.direction)
        : undefined;
      const { transition, ...rule } = ruleFor(annotation, this.view.op) ?? { visibility: undefined };
      let visibility = !annotation && inherited.has(name) ? "omit" : rule.visibility;
      if (visibility === "omit" && transition && this.options.includeFuture) visibility = "optional";
      if (visibility === "required") required.add(name);
      else if (visibility !== undefined) required.delete(name);
      if (visibility === "omit") omitted.push(name);
      else setMember(kept, name, field);
      if (transition && typeof field === "object") {
        field["x-ucp-schema-transition"] = transition;
        if (transition.to === "omit") field.deprecated = true;
      }
    }
    schema.properties = kept;
    if (required.size > 0) schema.required = [...required];
    else delete schema.required;
    if (omitted.length > 0) schema["x-ucp-omitted"] = omitted;
  }

  #linkRef(site: Site, schema: SchemaObject, omitted: ReadonlySet<string>): void {
    if (schema.$ref === undefined) return;
    const target = this.set.resolve(site, schema.$ref);
    const key = target && keyOf(target);
    if (key !== undefined && omitted.size === 0) {
      schema.$ref = key;
      return;
    }
    delete schema.$ref;
    if (!target || key === undefined || this.#inlining.has(key)) return;
    // The shared target keeps its fields; only this use of it loses them.
    this.#inlining.add(key);
    schema.allOf = [this.#project(target, valueAt(target), omitted), ...(schema.allOf ?? [])];
    this.#inlining.delete(key);
  }

  #linkDynamicRef(site: Site, schema: SchemaObject): void {
    const ref = schema.$dynamicRef;
    if (typeof ref !== "string") return;
    delete schema.$dynamicRef;
    const target = this.set.resolve(site, ref);
    if (!target) return;
    if (this.set.references.isDynamic(target, ref)) {
      const message = '"$dynamicRef" is not supported where several schemas declare its anchor.';
      this.set.reportAt(
        childOf(site, "$dynamicRef"),
        "unsupported-keyword",
        message,
        'Use "$ref" to name one of them.',
      );
    }
    schema.allOf = [...(schema.allOf ?? []), { $ref: keyOf(target) }];
  }
}
