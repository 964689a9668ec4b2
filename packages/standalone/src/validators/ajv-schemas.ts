import { withImpliedLength } from "../json-schema/contains.js";
import { mapSubschemas, type Schema } from "../json-schema/schema.js";
import type { PrintedDefinition } from "./definition.js";

/** The part of the user's Ajv that is used. Generated code does not depend on Ajv. */
interface Ajv {
  readonly opts: Readonly<Record<string, unknown>>;
  readonly formats: Readonly<Record<string, unknown>>;
  readonly schemas: Readonly<Record<string, unknown>>;
  getKeyword(name: string): unknown;
  addFormat(name: string, test: (text: string) => boolean): unknown;
  addSchema(schema: Schema, key: string, isMeta?: boolean, validatesSchema?: boolean): unknown;
}

/** With these, Ajv would rewrite a payload until it passes. */
const CHANGING_OPTIONS = ["coerceTypes", "removeAdditional", "useDefaults"];

function checkFit(ajv: Ajv, id: string): void {
  if (!ajv?.getKeyword?.("unevaluatedProperties") || !ajv.getKeyword("prefixItems")) {
    throw new TypeError('The schemas are JSON Schema 2020-12. Pass an instance of "ajv/dist/2020.js".');
  }
  const changing = CHANGING_OPTIONS.filter((option) => ajv.opts[option]);
  if (changing.length > 0) {
    throw new TypeError(`This Ajv changes what it checks. Pass one without ${changing.join(" and ")}.`);
  }
  if (!/^[^#?\s]+$/.test(id)) throw new TypeError('"id" must be a path or a URL, with no query or fragment.');
}

/** Registers each definition as `<id>/<name>`, and gives a reference to each by its name. */
export function addDefinitionsToAjv(
  ajv: Ajv,
  definitions: readonly PrintedDefinition[],
  id: string,
): Record<string, { $ref: string }> {
  checkFit(ajv, id);
  const keyOf = (name: string): string => `${id}/${encodeURIComponent(name)}`;
  const standard = (schema: Schema): Schema => {
    if (typeof schema === "boolean") return schema;
    const copy = mapSubschemas(withImpliedLength(schema), standard);
    const { "x-ucp-omitted": _omitted, "x-ucp-erratum": _mark, ...kept } = copy;
    return kept.$ref === undefined ? kept : { ...kept, $ref: encodeURIComponent(kept.$ref) };
  };
  const taken = definitions.find(({ name }) => ajv.schemas[keyOf(name)]);
  if (taken)
    throw new TypeError(
      `This Ajv already has ${keyOf(taken.name)}. Add the schemas once, or pass another "id".`,
    );
  for (const { name, json, formats = {} } of definitions) {
    for (const [format, test] of Object.entries(formats))
      if (!ajv.formats[format]) ajv.addFormat(format, test);
    const schema = standard(JSON.parse(json));
    // The generator has checked the schema, so Ajv need not compile its meta-schema.
    ajv.addSchema(typeof schema === "boolean" ? { allOf: [schema] } : schema, keyOf(name), false, false);
  }
  return Object.fromEntries(definitions.map(({ name }) => [name, { $ref: keyOf(name) }]));
}
