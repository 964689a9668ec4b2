import { mapSubschemas, type Schema, type SchemaObject } from "../json-schema/schema.js";
import { type PrintedDefinition, reachOf } from "./definition.js";

/** Rewrites one schema's own keywords. What draft-07 cannot say is left out, so it accepts more. */
function toDraft07(schema: SchemaObject): SchemaObject {
  const { $ref, prefixItems, dependentRequired, dependentSchemas, minContains, ...rest } = schema;
  const draft: Record<string, unknown> = rest;
  for (const keyword of ["maxContains", "unevaluatedProperties", "unevaluatedItems"]) delete draft[keyword];
  if (minContains === 0) delete draft.contains;
  if (prefixItems)
    Object.assign(draft, "items" in rest && { additionalItems: rest.items }, { items: prefixItems });
  const added = [dependentRequired, dependentSchemas].flatMap((dependencies) =>
    dependencies ? { dependencies } : [],
  );
  if ($ref !== undefined && Object.keys(draft).length + added.length === 0) return { $ref };
  // Draft-07 ignores whatever stands beside a $ref.
  const allOf = [...($ref === undefined ? [] : [{ $ref }]), ...(rest.allOf ?? []), ...added];
  return allOf.length > 0 ? { ...draft, allOf } : draft;
}

function isObjectOnly(schema: Schema, reached: Map<string, PrintedDefinition>): boolean {
  if (typeof schema === "boolean") return false;
  const target = reached.get(schema.$ref ?? "");
  const holds = (part: Schema): boolean => isObjectOnly(part, reached);
  const bases = [...(schema.allOf ?? []), JSON.parse(target?.json ?? "true")];
  return schema.type === "object" || bases.some(holds) || !!(schema.oneOf ?? schema.anyOf)?.every(holds);
}

/** A self-contained JSON Schema that all these definitions must satisfy. It is made anew for each caller. */
export function jsonSchemaOf(roots: readonly PrintedDefinition[], target: string): Record<string, unknown> {
  const isDraft07 = target === "draft-07";
  if (!isDraft07 && target !== "draft-2020-12") {
    throw new TypeError(
      `JSON Schema target "${target}" is not supported. Use "draft-2020-12" or "draft-07".`,
    );
  }
  const section = isDraft07 ? "definitions" : "$defs";
  const definitions = new Map<string, Schema>();
  const names = new Map<string, string>();
  const refTo = (definition: PrintedDefinition): string => {
    // Separately generated folders repeat some definitions, and may use one name for different ones.
    const content = [...reachOf(definition).values()].map(({ name, json }) => name + json).join();
    let name = names.get(content);
    if (name === undefined) {
      for (name = definition.name; definitions.has(name); ) name += "_";
      names.set(content, name);
      definitions.set(name, true).set(name, convert(definition));
    }
    return `#/${section}/${encodeURIComponent(name)}`;
  };
  const convert = (definition: PrintedDefinition): Schema => {
    const reached = reachOf(definition);
    const rewrite = (schema: Schema): Schema => {
      if (typeof schema === "boolean") return schema;
      const { "x-ucp-omitted": _omitted, "x-ucp-erratum": _mark, ...copy } = mapSubschemas(schema, rewrite);
      const used = reached.get(copy.$ref ?? "");
      if (used) copy.$ref = refTo(used);
      return isDraft07 ? toDraft07(copy) : copy;
    };
    return rewrite(JSON.parse(definition.json));
  };
  const [first = true, ...others] = roots.map(convert);
  const isWhole = typeof first === "object" && first.$ref === undefined && others.length === 0;
  return {
    $schema: isDraft07
      ? "http://json-schema.org/draft-07/schema#"
      : "https://json-schema.org/draft/2020-12/schema",
    ...(roots.some((root) => isObjectOnly(JSON.parse(root.json), reachOf(root))) && { type: "object" }),
    ...(isWhole ? first : { allOf: [first, ...others] }),
    ...(definitions.size > 0 && { [section]: Object.fromEntries(definitions) }),
  };
}
