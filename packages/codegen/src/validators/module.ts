import {
  camelCase,
  conjunctsOf,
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
import { reused } from "@ucp/core/internal/model/reuse";
import { formatsOf, literal, PredicatePrinter, subtract } from "@ucp/core/validate/print";
import { markErrata } from "@ucp/standalone/json-schema/errata";
import { type Borrowed, ownDefinitions, ownExtensions } from "../borrowed.js";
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

/** The expression for a definition's data, which a borrowed one's validator holds. */
function sourceOf(name: string, borrowed: Borrowed | undefined): string {
  return borrowed?.definitions.has(name) ? `release$.${camelCase(name)}["~definitions"][0]` : dataOf(name);
}

/** An extended type of a borrowed base calls the base's predicate, which is most of its code. */
function predicateOf(
  definition: Definition,
  model: Model,
  printer: PredicatePrinter,
  borrowed: Borrowed | undefined,
): string {
  const additions = borrowed ? model.extensions.flatMap((one) => one.additions) : [];
  const base = additions.find(({ extended }) => extended === definition)?.base;
  const buildsOn = (one: Definition): boolean =>
    (conjunctsOf(definition.schema, model.lookup) || []).some((part) => part === one.schema);
  if (!base || !borrowed?.definitions.has(base.name) || !buildsOn(base))
    return printer.predicate(definition.schema);
  const added = printer.predicate(subtract(definition.schema, base.schema, model.lookup));
  return `(value, depth) => ${sourceOf(base.name, borrowed)}.is(value, depth) && ${added}(value, depth)`;
}

function printDefinition(
  definition: Definition,
  release: string | undefined,
  model: Model,
  printer: PredicatePrinter,
  borrowed: Borrowed | undefined,
): string {
  const { name, schema } = definition;
  const read = reused(model, { id: "validator", definition: name }, () => ({
    json: literal(JSON.stringify(shipped(markErrata(schema)))),
    refs: [...refsOf(schema)],
    formats: [...formatsOf(schema)],
  }));
  const used = read.refs.map((ref) => sourceOf(nameOfRef(ref), borrowed));
  const formats = printer.formatTable(read.formats);
  const fields = [
    `name: ${literal(name)}`,
    `is: ${predicateOf(definition, model, printer, borrowed)}`,
    `json: ${read.json}`,
    ...(used.length > 0 ? [`uses: () => [${used.join(", ")}]`] : []),
    ...(release ? [`release: ${literal(release)}`] : []),
    ...(formats === "{}" ? [] : [`formats: ${formats}`]),
  ];
  return [
    `const ${dataOf(name)} = {\n  ${fields.join(",\n  ")},\n};`,
    `const ${exportOf(camelCase(name))} = /* @__PURE__ */ ${printer.helper("createValidator")}(${dataOf(name)});`,
  ].join("\n");
}

function printExtension(
  extension: Extension,
  model: Model,
  printer: PredicatePrinter,
  borrowed?: Borrowed,
): string {
  const parents = model.capabilities.filter(({ name }) => extension.parents.includes(name));
  const additions = new Map(
    parents.flatMap(({ shapes }) => shapes.map(({ definition }) => [definition.name, "null"])),
  );
  for (const { base, extended } of extension.additions) {
    const predicate = printer.predicate(subtract(extended.schema, base.schema, model.lookup));
    additions.set(base.name, `{ is: ${predicate}, extended: ${sourceOf(extended.name, borrowed)} }`);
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

function printAddAjvSchemas(model: Model, printer: PredicatePrinter, borrowed?: Borrowed): string {
  const release = releaseOfModel(model);
  const all = [...model.definitions.keys()].map((name) => sourceOf(name, borrowed)).join(", ");
  return [
    `function ${exportOf("addAjvSchemas")}(ajv, { id = ${literal(release ? `ucp/${release}` : "ucp")} } = {}) {`,
    `  return ${printer.helper("addDefinitionsToAjv")}(ajv, [${all}], id);`,
    "}",
  ].join("\n");
}

export function printModule(model: Model, borrowed?: Borrowed): string {
  const printer = new PredicatePrinter(model.lookup);
  const definitions = ownDefinitions(model, borrowed);
  const extensions = ownExtensions(model, borrowed);
  const releases = releasesByShape(model);
  const declarations = [
    ...definitions.map((definition) =>
      printDefinition(definition, releases.get(definition.name), model, printer, borrowed),
    ),
    ...extensions.map((extension) => printExtension(extension, model, printer, borrowed)),
  ];
  const names = [
    ...definitions.map(({ name }) => camelCase(name)),
    ...extensions.map((one) => one.exportName),
  ];
  if (!names.includes("addAjvSchemas")) {
    declarations.push(printAddAjvSchemas(model, printer, borrowed));
    names.push("addAjvSchemas");
  }
  return [
    `import { ${[...printer.helpers].sort().join(", ")} } from "./runtime.js";`,
    `export { ValidationError${names.includes("withOptions") ? "" : ", withOptions"} } from "./runtime.js";`,
    ...(borrowed
      ? ["import * as release$", "export *"].map(
          (start) => `${start} from "@ucp/validators/${borrowed.release}";`,
        )
      : []),
    printer.code,
    ...declarations,
    `export {\n${names.map((name) => `  ${exportOf(name)} as ${name},\n`).join("")}};\n`,
  ].join("\n");
}
