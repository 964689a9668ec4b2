import {
  constrains,
  type Definition,
  type Model,
  nameOfRef,
  pascalCase,
  pureRefOf,
  refsOf,
  type Schema,
  type SchemaObject,
  type View,
} from "@ucp/core";
import type { Parameter, Payload } from "@ucp/core/services";
import { markErrata } from "@ucp/standalone/json-schema/errata";
import { definitionInView } from "./documents/selection.js";

/** How a payload is put together from generated types and validators. */
export type Plan =
  | { readonly kind: "anything" }
  /** A definition of the model. Extensions apply if it is one of a capability's shapes. */
  | { readonly kind: "shared"; readonly name: string; readonly isExtensible: boolean }
  /** A schema written in the service document. `primitive` is its type, if one word says it. */
  | { readonly kind: "part"; readonly name: string; readonly primitive: string | undefined }
  | {
      readonly kind: "oneOf" | "anyOf" | "allOf";
      readonly branches: readonly Plan[];
      readonly erratum?: string | undefined;
    }
  | { readonly kind: "object"; readonly members: readonly Member[] };

export interface Member {
  readonly name: string;
  readonly required: boolean;
  readonly description: string | undefined;
  readonly plan: Plan;
}

const PRIMITIVES: Record<string, string> = {
  string: "string",
  integer: "number",
  number: "number",
  boolean: "boolean",
};

/**
 * Takes a service's schemas apart where they name the model's definitions, so that those are neither
 * generated twice nor closed to extensions. What is left over becomes a part with a name of its own.
 */
export class Planner {
  readonly #parts = new Map<string, Definition>();
  readonly #taken: Set<string>;
  readonly #shapes: ReadonlySet<string>;

  constructor(readonly model: Model) {
    const shapes = model.capabilities.flatMap((capability) => capability.shapes);
    this.#shapes = new Set(shapes.map(({ definition }) => definition.name));
    this.#taken = new Set(
      [...model.definitions.keys(), "Extended", "WithExtensions"].map((name) => name.toLowerCase()),
    );
  }

  planOf(payload: Payload | undefined, label: string, member?: string): Plan {
    return payload
      ? this.#plan(markErrata(this.model.project(payload.key, payload.view), member), payload, label)
      : { kind: "anything" };
  }

  memberOf({ name, required, description, payload }: Parameter, label: string, isUcp: boolean): Member {
    const schema = payload && this.model.project(payload.key, payload.view);
    return {
      name,
      required,
      description: description ?? descriptionOf(schema),
      plan: this.planOf(payload, label, isUcp ? name.toLowerCase() : undefined),
    };
  }

  /** A model of the parts planned so far, with the definitions that they refer to. */
  partsModel(): Model {
    const definitions = new Map([...this.#parts.values()].map((part) => [part.name, part]));
    for (const { schema } of definitions.values()) {
      for (const name of [...refsOf(schema)].map(nameOfRef)) {
        const definition = this.model.definitions.get(name);
        if (definition) definitions.set(name, definition);
      }
    }
    const lookup = (ref: string): Schema => definitions.get(nameOfRef(ref))?.schema ?? this.model.lookup(ref);
    return { ...this.model, definitions, capabilities: [], extensions: [], lookup };
  }

  #plan(schema: Schema, payload: Payload, label: string): Plan {
    const keywords = typeof schema === "boolean" ? [] : Object.keys(schema).filter(constrains);
    if (schema !== false && keywords.length === 0) return { kind: "anything" };
    const ref = pureRefOf(schema);
    if (ref !== undefined) {
      const { name } = definitionInView(this.model, ref, payload.view);
      return { kind: "shared", name, isExtensible: this.#shapes.has(name) };
    }
    if (typeof schema === "boolean") return this.#part(schema, payload, label);
    const kind = (["oneOf", "anyOf", "allOf"] as const).find((keyword) => keywords.includes(keyword));
    const isExtensible = this.#namesShape(schema, payload.view);
    if (kind && keywords.length === 1 && (kind !== "allOf" || isExtensible)) {
      const branches = (schema[kind] ?? []).map((branch) => this.#plan(branch, payload, label));
      return { kind, branches, erratum: schema["x-ucp-erratum"]?.id };
    }
    if (!isExtensible) return this.#part(schema, payload, label);
    const { $ref, ...rest } = schema;
    if ($ref !== undefined) return this.#plan({ allOf: [{ $ref }, rest] }, payload, label);
    const isPlainObject = keywords.every((keyword) => ["type", "properties", "required"].includes(keyword));
    return isPlainObject && schema.type === "object"
      ? this.#object(schema, payload, label)
      : this.#part(schema, payload, label);
  }

  #object({ properties = {}, required = [] }: SchemaObject, payload: Payload, label: string): Plan {
    const undeclared = required.map((name): [string, Schema] => [name, true]);
    const members = [...new Map([...undeclared, ...Object.entries(properties)])].map(([name, schema]) => ({
      name,
      required: required.includes(name),
      description: descriptionOf(schema),
      plan: this.#plan(schema, payload, `${label} ${name}`),
    }));
    return { kind: "object", members };
  }

  #namesShape(schema: Schema, view: View): boolean {
    return [...refsOf(schema)].some((ref) => this.#shapes.has(definitionInView(this.model, ref, view).name));
  }

  #part(source: Schema, { key }: Payload, label: string): Plan {
    const primitive = primitiveOf(source);
    // A primitive's type is never named, so all that check alike can share one validator.
    const schema = primitive
      ? Object.fromEntries(
          Object.entries(source).filter(([one]) => constrains(one) || one === "x-ucp-erratum"),
        )
      : source;
    const identity = JSON.stringify(schema);
    let part = this.#parts.get(identity);
    if (!part) {
      let name = pascalCase(label);
      while (this.#taken.has(name.toLowerCase())) name += "Part";
      this.#taken.add(name.toLowerCase());
      part = { name, thing: name, key, schema };
      this.#parts.set(identity, part);
    }
    return { kind: "part", name: part.name, primitive };
  }
}

function primitiveOf(schema: Schema): string | undefined {
  if (typeof schema === "boolean" || typeof schema.type !== "string") return undefined;
  const isNarrower = ["enum", "const", "$ref", "allOf", "oneOf", "anyOf"].some(
    (keyword) => keyword in schema,
  );
  return isNarrower ? undefined : PRIMITIVES[schema.type];
}

function descriptionOf(schema: Schema | undefined): string | undefined {
  return typeof schema === "object" ? schema.description : undefined;
}
