import {
  camelCase,
  constrains,
  type Definition,
  type Extension,
  isObject,
  type Model,
  mapSubschemas,
  nameOfRef,
  refsOf,
  type Schema,
} from "@ucp/core";
import { formatsOf, literal, PredicatePrinter, subtract } from "@ucp/core/validate/print";
import { markErrata } from "@ucp/standalone/json-schema/errata";
import { releaseOfExtension, releaseOfModel, releasesByShape } from "./releases.js";

const KEPT_ANNOTATIONS = new Set(["description", "default", "deprecated", "x-ucp-omitted", "x-ucp-erratum"]);

// The prefixes keep schemas' names apart from reserved words, globals and the printer's own names.
const dataOf = (name: string): string => `schema$${name}`;
const exportOf = (name: string): string => `export$${name}`;

/** What the explainer and Standard JSON Schema need of a schema. */
function shipped(schema: Schema): Schema {
  if (typeof schema === "boolean") return schema;
  const entries = Object.entries(mapSubschemas(schema, shipped));
  const kept = Object.fromEntries(entries.filter(([key]) => constrains(key) || KEPT_ANNOTATIONS.has(key)));
  return schema.$ref === undefined ? kept : { ...kept, $ref: nameOfRef(schema.$ref) };
}

function printDefinition(
  { name, schema }: Definition,
  release: string | undefined,
  printer: PredicatePrinter,
): string {
  const used = [...refsOf(schema)].map((ref) => dataOf(nameOfRef(ref)));
  const formats = printer.formatTable(formatsOf(schema));
  const fields = [
    `name: ${literal(name)}`,
    `is: ${printer.predicate(schema)}`,
    `json: ${literal(JSON.stringify(shipped(markErrata(schema))))}`,
    ...(used.length > 0 ? [`uses: () => [${used.join(", ")}]`] : []),
    ...(release ? [`release: ${literal(release)}`] : []),
    ...(formats === "{}" ? [] : [`formats: ${formats}`]),
  ];
  return [
    `const ${dataOf(name)} = {\n  ${fields.join(",\n  ")},\n};`,
    `const ${exportOf(camelCase(name))} = /* @__PURE__ */ ${printer.helper("createValidator")}(${dataOf(name)});`,
  ].join("\n");
}

function printExtension(extension: Extension, model: Model, printer: PredicatePrinter): string {
  const parents = model.capabilities.filter(({ name }) => extension.parents.includes(name));
  const additions = new Map(
    parents.flatMap(({ shapes }) => shapes.map(({ definition }) => [definition.name, "null"])),
  );
  for (const { base, extended } of extension.additions) {
    const predicate = printer.predicate(subtract(extended.schema, base.schema, model.lookup));
    additions.set(base.name, `{ is: ${predicate}, extended: ${dataOf(extended.name)} }`);
  }
  const release = releaseOfExtension(extension, model);
  const { value } = extension.document;
  const requires = isObject(value) && isObject(value.requires) ? value.requires : undefined;
  return [
    `const ${exportOf(extension.exportName)} = {`,
    `  name: ${literal(extension.name)},`,
    ...(release ? [`  release: ${literal(release)},`] : []),
    ...(requires ? [`  requires: /* @__PURE__ */ ${literal(requires)},`] : []),
    "  additions: {",
    ...[...additions].map(([base, addition]) => `    ${base}: ${addition},`),
    "  },",
    "};",
  ].join("\n");
}

function printAddAjvSchemas(model: Model, printer: PredicatePrinter): string {
  const release = releaseOfModel(model);
  const all = [...model.definitions.keys()].map(dataOf).join(", ");
  return [
    `function ${exportOf("addAjvSchemas")}(ajv, { id = ${literal(release ? `ucp/${release}` : "ucp")} } = {}) {`,
    `  return ${printer.helper("addDefinitionsToAjv")}(ajv, [${all}], id);`,
    "}",
  ].join("\n");
}

export function printModule(model: Model): string {
  const printer = new PredicatePrinter(model.lookup);
  const definitions = [...model.definitions.values()];
  const releases = releasesByShape(model);
  const declarations = [
    ...definitions.map((definition) => printDefinition(definition, releases.get(definition.name), printer)),
    ...model.extensions.map((extension) => printExtension(extension, model, printer)),
  ];
  const names = [
    ...definitions.map(({ name }) => camelCase(name)),
    ...model.extensions.map((one) => one.exportName),
  ];
  if (!names.includes("addAjvSchemas")) {
    declarations.push(printAddAjvSchemas(model, printer));
    names.push("addAjvSchemas");
  }
  return [
    `import { ${[...printer.helpers].sort().join(", ")} } from "./runtime.js";`,
    `export { ValidationError${names.includes("withOptions") ? "" : ", withOptions"} } from "./runtime.js";`,
    printer.code,
    ...declarations,
    `export {\n${names.map((name) => `  ${exportOf(name)} as ${name},\n`).join("")}};\n`,
  ].join("\n");
}
