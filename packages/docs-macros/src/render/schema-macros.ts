import { posix } from "node:path";
import {
  type Document,
  definitionsAt,
  isContainer,
  isObject,
  keyOf,
  lastSegment,
  rootOf,
  type Site,
  shapesAt,
  type View,
  valueAt,
} from "@ucp/core";
import type { Catalog } from "../catalog.js";
import { titleOf } from "../emit/page-names.js";
import {
  answersTo,
  chooseDocument,
  extensionDocuments,
  namesOf,
  operationsOf,
  schemaDocuments,
} from "../find-document.js";
import { blocks, heading, prose, text } from "../markdown.js";
import { fail, failUnknown } from "../page.js";
import { additionTables } from "../tables/additions.js";
import { capabilityDiagram } from "../tables/diagram.js";
import { fieldTable, type TableOptions } from "../tables/field-table.js";
import { fieldMatrix } from "../tables/matrix.js";
import { bodiesAt, defaultView, findSchema, shapeFor } from "./find-schema.js";
import { type Macro, type MacroContext, macro, oneOf, REQUIRED } from "./macro.js";

function tableAt(site: Site, view: View | undefined, context: MacroContext, options?: TableOptions): string {
  const { catalog, linker } = context;
  const chosen = view ?? defaultView(site, catalog);
  const scope = catalog.scope(chosen, linker);
  const shown = context.show(catalog.typeAt(keyOf(site), chosen));
  return blocks(shown, fieldTable(scope.lookup(keyOf(site)), scope, options));
}

function titleAt(site: Site, catalog: Catalog): string {
  const value = valueAt(site);
  if (isObject(value) && typeof value.title === "string") return text(value.title);
  return catalog.definitionsAt(keyOf(site))[0]?.thing ?? text(posix.basename(site.pointer));
}

function fieldsMacro(options: TableOptions): Macro {
  return macro(
    { entity_name: REQUIRED, spec_file_name: "", render_inline: true, op: null, direction: null },
    ({ entity_name, spec_file_name, render_inline, op, direction }, context) => {
      const { catalog, linker } = context;
      let found = findSchema(entity_name, spec_file_name, catalog);
      if (op !== undefined || direction !== undefined) {
        found = shapeFor(found.site, {
          op: oneOf("operation", op ?? "read", operationsOf(catalog.model)),
          direction: oneOf("direction", direction ?? "response", ["request", "response"]),
        });
      }
      const bodies = bodiesAt(found.site);
      const tables = bodies.map((site) => {
        const scope = catalog.scope(found.view ?? defaultView(site, catalog), linker);
        if (!render_inline) return `See ${scope.link(keyOf(site))}.`;
        const title = bodies.length > 1 && `**${titleAt(site, catalog)}**`;
        return blocks(title, tableAt(site, found.view, context, options));
      });
      return blocks(...tables);
    },
  );
}

function additions(name: string, hint: string, target: string | undefined, context: MacroContext): string {
  const { extensions } = context.catalog.model;
  const matches = extensions.filter((one) => one.name === name || answersTo(one.document, name));
  const document = chooseDocument(
    matches.map((one) => one.document),
    name,
    hint,
  );
  const extension =
    matches.find((one) => one.document === document) ??
    failUnknown(
      "extension",
      name,
      namesOf(
        extensions.map((one) => one.document),
        name,
      ),
    );
  const parents = extension.parents.filter((parent) => !target || `.${parent}`.endsWith(`.${target}`));
  if (target && parents.length === 0) failUnknown("parent", target, extension.parents.map(lastSegment), name);
  return additionTables(extension, context.catalog, context.linker, parents);
}

/** The folder that holds most of the capabilities and extensions. */
function mainFolder({ model }: Catalog): string {
  const owners = [...model.capabilities, ...model.extensions].map(({ document }) => document);
  const counts = new Map<string, number>();
  for (const { path } of owners) counts.set(posix.dirname(path), (counts.get(posix.dirname(path)) ?? 0) + 1);
  const shallowest = schemaDocuments(model.set)
    .map(({ path }) => posix.dirname(path))
    .sort((left, right) => left.length - right.length)[0];
  return [...counts].sort((left, right) => right[1] - left[1])[0]?.[0] ?? shallowest ?? ".";
}

/** A page names a folder from its repository's root, which may lie above or below the schema set's. */
function documentsIn(folder: string, catalog: Catalog): Document[] {
  const documents = schemaDocuments(catalog.model.set);
  const folders = [...new Set(documents.map(({ path }) => posix.dirname(path)))];
  const match =
    folders
      .filter((one) => `/${folder}`.endsWith(`/${one}`))
      .sort((left, right) => right.length - left.length)[0] ??
    folders.find((one) => one.endsWith(`/${folder}`)) ??
    failUnknown("folder", folder, folders);
  return documents.filter(({ path }) => posix.dirname(path) === match);
}

function referenceOf(document: Document, context: MacroContext): string {
  const root = rootOf(document);
  const { value } = document;
  const hasBody = !isContainer(value);
  const definitions = hasBody ? [] : definitionsAt(root).flatMap(bodiesAt);
  const options = { description: "always" } as const;
  return blocks(
    heading(3, text(titleOf(document))),
    hasBody
      ? tableAt(root, undefined, context, options)
      : isObject(value) && typeof value.description === "string" && prose(value.description),
    ...definitions.map((site) =>
      blocks(heading(4, titleAt(site, context.catalog)), tableAt(site, undefined, context, options)),
    ),
  );
}

export const SCHEMA_MACROS: Record<string, Macro> = {
  schema_fields: fieldsMacro({}),
  extension_schema_fields: fieldsMacro({ description: "always" }),

  extension_fields: macro({ entity_name: REQUIRED, spec_file_name: "", target: null }, (args, context) => {
    // Without a target, a page shows the parent that the most operations are defined on.
    const { entity_name, spec_file_name, target } = args;
    const extension = context.catalog.model.extensions.find(({ document }) =>
      answersTo(document, entity_name),
    );
    const count = (parent: string): number =>
      extension?.additions.filter((one) => one.parent === parent && one.base.key.endsWith("#")).length ?? 0;
    const main = extension?.parents.toSorted((left, right) => count(right) - count(left))[0];
    return additions(entity_name, spec_file_name, target ?? main, context);
  }),

  extension_additions: macro({ entity_name: REQUIRED, target: null }, ({ entity_name, target }, context) =>
    additions(entity_name, "", target, context),
  ),

  field_matrix: macro({ entity_name: REQUIRED, spec_file_name: "" }, (args, { catalog, linker }) => {
    const { site } = findSchema(args.entity_name, args.spec_file_name, catalog);
    const shapes = shapesAt(site).map((shape) => ({ key: keyOf(shape.site), view: shape.view }));
    const views = catalog.viewsAt(keyOf(site)).map((view) => ({ key: keyOf(site), view }));
    return (
      fieldMatrix(shapes.length > 0 ? shapes : views, catalog, linker) ??
      fail("no-fields", `"${args.entity_name}" has no fields.`, "Use schema_fields for it.")
    );
  }),

  capability_diagram: macro(
    { format: "text" },
    ({ format }, { catalog }) =>
      capabilityDiagram(catalog.model, oneOf("format", format, ["text", "mermaid"])) ??
      fail("no-capabilities", "No schema declares a capability.", 'Give each one a reverse-domain "name".'),
  ),

  auto_generate_schema_reference: macro(
    { sub_dir: ".", spec_file_name: "", include_extensions: true, include_capability: true, base_dir: null },
    ({ sub_dir, include_extensions, include_capability, base_dir }, context) => {
      const { catalog } = context;
      const folder = posix.join(base_dir ?? mainFolder(catalog), sub_dir, ".");
      const extensions = extensionDocuments(catalog.model);
      const sections = documentsIn(folder, catalog)
        .filter((document) => (extensions.has(document) ? include_extensions : include_capability))
        .map((document) => referenceOf(document, context));
      return blocks(...sections) || `No schema of this kind is in ${text(folder)}.`;
    },
  ),
};
