import { childOf, type Document, isObject, type Json, rootOf, type Site } from "@ucp/core";

export interface EmbeddedParts {
  schemas: Site[];
  /** References to things other than schemas, such as parameters and responses. */
  references: { site: Site; ref: string }[];
}

/** Members that hold data, whatever it looks like. */
const DATA = /^(example|value|default|enum|x-.*)$/;
/** Members whose own members have names that an author chose. */
const MAPS = new Set(
  "paths webhooks responses parameters headers requestBodies contentDescriptors examples errors links".split(
    " ",
  ),
);
/** Where a JSON Schema document may describe methods. */
const METHOD_MEMBERS = ["methods", "embedded"];

/** The schemas and references inside a service description. */
export function embeddedParts(document: Document): EmbeddedParts {
  const parts: EmbeddedParts = { schemas: [], references: [] };
  const visit = (site: Site, value: Json | undefined, isMap: boolean): void => {
    if (typeof value !== "object" || value === null) return;
    if (isObject(value) && typeof value.$ref === "string") parts.references.push({ site, ref: value.$ref });
    for (const [key, member] of Object.entries(value)) {
      if (typeof member !== "object" || member === null) continue;
      const child = childOf(site, key);
      if (isMap) visit(child, member, false);
      else if (key === "schema") parts.schemas.push(child);
      else if (child.pointer === "/components/schemas") {
        for (const name of Object.keys(member)) parts.schemas.push(childOf(child, name));
      } else if (!DATA.test(key)) visit(child, member, MAPS.has(key));
    }
  };
  const { value, kind } = document;
  if (kind !== "schema") visit(rootOf(document), value, false);
  else if (isObject(value)) {
    for (const key of METHOD_MEMBERS) visit(childOf(rootOf(document), key), value[key], false);
  }
  return parts;
}
