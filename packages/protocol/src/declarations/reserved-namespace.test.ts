import { loadSchemas } from "@ucp/core";
import { expect, test } from "vitest";
import { DICTIONARY_FIELDS, orderedKeys } from "./reserved-namespace.js";

test("the root's map_order orders the envelope's registries, and not the payload's own maps", () => {
  const map = { c: [], b: [], a: [] };
  const order = ["c", "gone", "c"];
  const response = {
    ucp: {
      version: "2026-08-25",
      payment_handlers: map,
      map_order: { payment_handlers: order, actions: order },
    },
    actions: map,
  };
  expect(orderedKeys(response, "payment_handlers")).toEqual(["c", "a", "b"]);
  expect(orderedKeys(response, "actions")).toEqual(["a", "b", "c"]);
  expect(orderedKeys(response, "absent")).toEqual([]);
});

test("a nested map_order orders a sibling", () => {
  expect(
    orderedKeys({ providers: { a: 1, b: 2 }, ucp: { map_order: { providers: ["b"] } } }, "providers"),
  ).toEqual(["b", "a"]);
});

test("every field of 2026-08-25 whose object has neither fields nor rules for its keys is accounted for", () => {
  const open = new Set<string>();
  for (const { value, path, kind } of loadSchemas({ release: "2026-08-25" }).documents) {
    if (kind !== "schema" || path.includes("transports/")) continue;
    JSON.stringify(value, (key, schema) => {
      const isOpen =
        schema?.type === "object" &&
        !["properties", "propertyNames", "allOf", "$ref", "oneOf", "$defs", "required"].some(
          (one) => one in schema,
        );
      if (isOpen && !/^\d+$/.test(key)) open.add(key || path.replace(/.*\/|\.json/g, ""));
      return schema;
    });
  }
  // A handler or capability gives these their fields, and the last two are inside the reserved member.
  const structured = ["config", "display", "map_order", "properties"];
  expect([...open].sort()).toEqual([...DICTIONARY_FIELDS, ...structured].sort());
});
