import {
  allOf,
  type Definition,
  type Extension,
  flatten,
  type Json,
  type JsonObject,
  type Model,
  mapSubschemas,
  nameOfRef,
  pascalCase,
  pureRefOf,
  refTo,
  type Schema,
  type View,
} from "@ucp/core";
import type { Payload } from "@ucp/core/services";
import { definitionInView } from "./selection.js";

/** The named schemas of one exported document. It holds only those that the document reaches. */
export class Components {
  readonly #schemas = new Map<string, Schema>();
  readonly #names = new Map<string, string>();
  /** What the active extensions add, by the name of the definition that they extend. */
  readonly #additions = new Map<string, Schema[]>();

  constructor(
    readonly model: Model,
    extensions: readonly Extension[],
    /** Where the schemas go in the document: `#/components/schemas/`. */
    readonly prefix: string,
  ) {
    for (const { base, extended } of extensions.flatMap(({ additions }) => additions)) {
      this.#additions.set(base.name, [
        ...(this.#additions.get(base.name) ?? []),
        { $ref: refTo(extended.name) },
      ]);
    }
  }

  schemaOf(payload: Payload | undefined): Json {
    return payload
      ? (this.#rewrite(this.model.project(payload.key, payload.view), payload.view) as Json)
      : {};
  }

  /** A reference to the payload's schema, which takes the given name if it has none of its own. */
  namedSchemaOf(payload: Payload | undefined, name: string): Json {
    const schema = this.schemaOf(payload) as Schema;
    if (pureRefOf(schema) !== undefined) return schema as Json;
    let free = pascalCase(name);
    while (this.model.definitions.has(free)) free += "Body";
    return { $ref: this.#hold(`own ${JSON.stringify([name, payload?.key])}`, free, () => schema) };
  }

  /** The payload's schema with its outermost references written out, for readers that do not follow them. */
  openSchemaOf(payload: Payload | undefined): Json {
    if (!payload) return {};
    const { model } = this;
    const schema = model.project(payload.key, payload.view);
    const ref = pureRefOf(schema);
    const additions =
      ref === undefined ? [] : (this.#additions.get(definitionInView(model, ref, payload.view).name) ?? []);
    if (ref === undefined) return this.schemaOf(payload);
    return this.#rewrite(flatten(allOf([...additions, schema]), model.lookup)) as Json;
  }

  referenceTo({ name }: Definition): Json {
    return { $ref: this.#plain(refTo(name)) };
  }

  all(): JsonObject {
    return Object.fromEntries(
      [...this.#schemas.keys()].sort().map((name) => [name, this.#schemas.get(name) as Json]),
    );
  }

  /** Extensions apply where a service names a capability, which is when there is a `view`. */
  #rewrite(schema: Schema, view?: View): Schema {
    if (typeof schema === "boolean") return schema;
    // OpenAPI's discriminator names the source's components. It is only a hint: the branches decide.
    const {
      "x-ucp-omitted": _omitted,
      discriminator: _hint,
      ...copy
    } = mapSubschemas(schema, (subschema) => this.#rewrite(subschema, view));
    if (schema.$ref !== undefined)
      copy.$ref = view ? this.#extended(schema.$ref, view) : this.#plain(schema.$ref);
    return copy;
  }

  #extended(ref: string, view: View): string {
    const { name } = definitionInView(this.model, ref, view);
    const additions = this.#additions.get(name);
    if (!additions) return this.#plain(ref);
    return this.#hold(`extended ${name}`, name, () =>
      this.#rewrite(flatten(allOf(additions), this.model.lookup)),
    );
  }

  #plain(ref: string): string {
    const name = nameOfRef(ref);
    const wanted = this.#additions.has(name) ? `${name}Base` : name;
    return this.#hold(ref, wanted, () => this.#rewrite(this.model.lookup(ref)));
  }

  #hold(identity: string, wanted: string, make: () => Schema): string {
    let name = this.#names.get(identity);
    if (name === undefined) {
      // Both formats allow only ASCII in a component's name.
      name = wanted.replace(/[^\w.-]/gu, (letter) => `_${letter.codePointAt(0)?.toString(16)}`);
      while (this.#schemas.has(name)) name += "_";
      this.#names.set(identity, name);
      this.#schemas.set(name, true);
      this.#schemas.set(name, make());
    }
    return this.prefix + name;
  }
}
