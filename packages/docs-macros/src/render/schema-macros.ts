import { keyOf, shapesAt } from "@ucp/core";
import { operationsOf } from "../find-document.js";
import { blocks } from "../markdown.js";
import { fail } from "../page.js";
import type { TableOptions } from "../tables/field-table.js";
import { fieldMatrix } from "../tables/matrix.js";
import { bodiesAt, defaultView, findSchema, shapeFor } from "./find-schema.js";
import { type Macro, macro, oneOf, REQUIRED } from "./macro.js";
import { schemaReference } from "./reference-macro.js";
import { tableAt, titleAt } from "./type-table.js";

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

export const SCHEMA_MACROS: Record<string, Macro> = {
  schema_fields: fieldsMacro({}),
  extension_schema_fields: fieldsMacro({ description: "always" }),
  auto_generate_schema_reference: schemaReference,

  field_matrix: macro({ entity_name: REQUIRED, spec_file_name: "" }, (args, { catalog, linker }) => {
    const { site } = findSchema(args.entity_name, args.spec_file_name, catalog);
    const shapes = shapesAt(site).map((shape) => ({ key: keyOf(shape.site), view: shape.view }));
    const views = catalog.viewsAt(keyOf(site)).map((view) => ({ key: keyOf(site), view }));
    return (
      fieldMatrix(shapes.length > 0 ? shapes : views, catalog, linker) ??
      fail("no-fields", `"${args.entity_name}" has no fields.`, "Use schema_fields for it.")
    );
  }),
};
