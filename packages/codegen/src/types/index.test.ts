import { loadSchemas, schemasFrom } from "@ucp/core";
import { expect, test } from "vitest";
import { typeErrors } from "./tsc.test-util.js";
import { INT, STR, typesOf, when } from "./types-of.test-util.js";

test("a description beside a reference goes on the field, and makes no second type", async () => {
  const properties = {
    a: { $ref: "money.json", description: "A" },
    b: { $ref: "money.json", description: "B" },
  };
  const text = await typesOf(
    schemasFrom({ "thing.json": { properties }, "money.json": { title: "Money", type: "object" } }),
  );
  expect(text.match(/(?<=export type )Money\w*/g)).toEqual(["Money"]);
  expect(text).toContain("export type Thing = {\n  /** A */\n  a?: Money;\n  /** B */\n  b?: Money;\n};\n");
});

test("dotted keys get distinct names that an unrelated schema does not change", async () => {
  const file = {
    $defs: Object.fromEntries(
      ["cart", "com.example.cart", "org.example.cart"].map((key) => [key, { properties: { [key]: STR } }]),
    ),
  };
  const declarations = async (files: Record<string, unknown>) =>
    (await typesOf(schemasFrom(files))).match(/export type \w+ = \{[^}]*\}/g) ?? [];
  const before = await declarations({ "one.json": file, "two.json": file });
  expect(new Set(before.map((text) => text.split(" ")[2])).size).toBe(6);
  expect(await declarations({ "another.json": file, "one.json": file, "two.json": file })).toEqual(
    expect.arrayContaining(before),
  );
});

test("comments give constraints, conditions and deprecation", async () => {
  const transition = { from: "required", to: "omit", description: "Use ref." };
  const thing = {
    properties: {
      id: {
        ...INT,
        minimum: 1,
        description: "Not @deprecated yet.",
        ucp_request: { update: { transition } },
      },
      kind: STR,
    },
    if: when("kind", "box"),
    then: { required: ["size"], properties: { size: STR } },
  };
  const text = await typesOf(schemasFrom({ "thing.json": thing }));
  expect(text).toContain(
    "   * Not \\@deprecated yet.\n   * @integer\n   * @minimum 1\n   * @deprecated Use ref.\n   */\n  id: number;",
  );
  expect(text).toContain('/** Required when `kind` is "box". */\n  size?: string;');
});

test("refinements that double at each level give output that does not", async () => {
  const sizeAt = async (depth: number) => {
    const level = (index: number) => {
      const next = index < depth ? { $ref: `#/$defs/l${index + 1}`, required: ["v"] } : STR;
      return [`l${index}`, { properties: { v: STR, a: next, b: { ...next } } }];
    };
    const $defs = Object.fromEntries(Array.from({ length: depth + 1 }, (_, index) => level(index)));
    return (await typesOf(schemasFrom({ "thing.json": { $defs } }))).length;
  };
  expect(await sizeAt(18)).toBeLessThan(8 * (await sizeAt(12)));
});

test("a vendor's extension, generated apart, merges with a release's inside arrays", async () => {
  const wrap = {
    properties: {
      line_items: { items: { properties: { wrap: STR } } },
      messages: { items: { properties: { tone: STR } } },
      fulfillment: {
        properties: { methods: { items: { required: ["eco"], properties: { eco: { type: "boolean" } } } } },
      },
    },
  };
  const checkout = { allOf: [{ $ref: "https://ucp.dev/2026-08-25/schemas/shopping/checkout.json" }, wrap] };
  const vendor = schemasFrom({
    "gift.json": { name: "com.example.gift", $defs: { "dev.ucp.shopping.checkout": checkout } },
  });
  const use = `import type { CheckoutResponse, Extended, FulfillmentExtension, WithExtensions } from "./release.js";
    import type { GiftExtension } from "./vendor.js";
    declare const one: WithExtensions<"CheckoutResponse", ["discount", GiftExtension, "fulfillment"]>;
    one.line_items.map((line) => [line.wrap?.trim(), line.item.title.trim()]);
    one.fulfillment?.methods?.map((method): [boolean, string[]] => [method.eco, method.line_item_ids]);
    one.discounts?.codes?.map((code) => code.trim());
    for (const message of one.messages ?? []) if (message.type === "error") [message.severity, message.tone];
    const base: CheckoutResponse = one;
    export const other: Extended<CheckoutResponse, [FulfillmentExtension["CheckoutResponse"], GiftExtension["CheckoutResponse"]]> = one;
    export const inferred = { ...one, first: one.line_items[0] };
    // @ts-expect-error
    const misspelt: typeof one = { ...one, discount: {} };
    // @ts-expect-error
    const incomplete: typeof one = { ...one, fulfillment: { methods: [{ eco: true }] } };
    // @ts-expect-error
    type NotAParent = WithExtensions<"OrderResponse", [GiftExtension]>;`;
  const files = {
    "release.d.ts": await typesOf(loadSchemas({ release: "2026-08-25" })),
    "vendor.d.ts": await typesOf(vendor),
    "use.ts": use,
  };
  expect(typeErrors(files, { declaration: true, exactOptionalPropertyTypes: true })).toEqual([]);
});
