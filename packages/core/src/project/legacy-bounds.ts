import type { SchemaObject } from "@ucp/standalone/json-schema/schema";
import { childOf, placeOf, type Site } from "../load/document.js";
import type { SchemaSet } from "../load/schema-set.js";

const BOUNDS = [
  ["exclusiveMinimum", "minimum"],
  ["exclusiveMaximum", "maximum"],
] as const;

/** In draft 4 and OpenAPI 3.0, `exclusiveMinimum` is a switch on the `minimum` beside it. */
export function withNumericBounds(set: SchemaSet, site: Site, schema: SchemaObject): SchemaObject {
  let result = schema;
  for (const [exclusive, inclusive] of BOUNDS) {
    const isExclusive: unknown = schema[exclusive];
    const bound = schema[inclusive];
    if (typeof isExclusive !== "boolean" || typeof bound !== "number") continue;
    const meant = isExclusive ? exclusive : inclusive;
    const { [exclusive]: _switch, [inclusive]: _bound, ...rest } = result;
    result = { ...rest, [meant]: bound };
    set.report({
      code: "legacy-bound",
      severity: "warning",
      message: `"${exclusive}": ${isExclusive} is the spelling of draft 4. It was read as "${meant}": ${bound}.`,
      remedy: `Write "${meant}": ${bound} alone, as JSON Schema 2020-12 does.`,
      place: placeOf(childOf(site, exclusive)),
    });
  }
  return result;
}
