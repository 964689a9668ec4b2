import { describe, expect, test } from "vitest";
import { buildModel, camelCase, loadSchemas, refsOf, schemasFrom, shippedReleases } from "../index.js";

const OBJECT = { type: "object" };
const modelOf = (documents, options = {}) => buildModel(schemasFrom(documents), options);
const namesOf = (documents, options = {}) => [...modelOf(documents, options).definitions.keys()];
const capability = (name) => ({ name, properties: { id: { ucp_request: { create: "omit" } } } });
const extending = ($ref) => ({ allOf: [{ $ref }, { properties: { gift: OBJECT } }] });
const additionsOf = ({ additions }) => additions.map(({ base, extended }) => `${base.name} ${extended.name}`);

describe("names", () => {
  test("a schema gets a name for each view only if it, or something that it reaches, differs", () => {
    const leg = { properties: { id: { ucp_request: { book: "omit" } } } };
    const trip = { properties: { leg: { $ref: "leg.json" }, note: { $ref: "note.json" } } };
    expect(namesOf({ "trip.json": trip, "leg.json": leg, "note.json": OBJECT })).toEqual([
      ...["LegBookRequest", "LegCreateRequest", "LegResponse", "LegUpdateRequest", "Note"],
      ...["TripBookRequest", "TripCreateRequest", "TripResponse", "TripUpdateRequest"],
    ]);
  });

  test("a capability has its views' names even when they are all the same", () => {
    const { definitions } = modelOf({ "order.json": { name: "com.example.order", ...OBJECT } });
    expect(definitions.get("OrderResponse").aliasOf).toBe("Order");
  });

  test("a container gives its shapes and its namespaced settings, and no empty root", () => {
    const $defs = {
      find_request: { required: ["q"] },
      "com.example.find": { business_schema: { required: ["k"] } },
    };
    const model = modelOf({ "find.json": { name: "com.example.find", ...OBJECT, $defs } });
    expect([...model.definitions.keys()]).toEqual(["FindBusinessSchema", "FindRequest"]);
    expect(model.capabilities[0].shapes.map(({ view }) => view)).toEqual([
      { direction: "request", op: "find" },
    ]);
  });

  test("dotted keys give distinct names that an unrelated file does not change", () => {
    const dotted = { $defs: { cart: OBJECT, "com.example.cart": OBJECT, "org.example.cart": OBJECT } };
    const alone = namesOf({ "a.json": dotted });
    expect(alone).toEqual(["ACart", "AComExampleCart", "AOrgExampleCart"]);
    expect(namesOf({ "b.json": dotted, "a.json": dotted }).slice(0, 3)).toEqual(alone);
  });

  test("files of one name are told apart by folder, wherever they are", () => {
    expect(namesOf({ "common/types/x.json": OBJECT, "shopping/x.json": OBJECT })).toEqual(["TypesX", "X"]);
  });

  test("a recursive schema refers to its own name", () => {
    const { definitions } = modelOf({ "node.json": { properties: { next: { $ref: "#" } } } });
    expect(definitions.get("Node").schema).toEqual({ properties: { next: { $ref: "#/$defs/Node" } } });
  });

  test.each([
    ["CheckoutResponse", "checkoutResponse"],
    ["buyer_consent", "buyerConsent"],
    ["URLList", "urlList"],
    ["Ap2Mandate", "ap2Mandate"],
  ])("%s is exported as %s", (name, exported) => expect(camelCase(name)).toBe(exported));
});

describe("extensions", () => {
  const parents = { "a.json": capability("com.example.a"), "b.json": capability("com.example.b") };
  const gift = {
    name: "com.example.gift_wrap",
    $defs: { "com.example.a": extending("a.json"), "com.example.b": extending("b.json") },
  };

  test("one extension adds to each of its parents", () => {
    const [extension] = modelOf({ ...parents, "gift.json": gift }).extensions;
    expect(extension).toMatchObject({ exportName: "giftWrap", parents: ["com.example.a", "com.example.b"] });
    expect(additionsOf(extension)).toEqual(
      expect.arrayContaining(["AResponse GiftAResponse", "BCreateRequest GiftBCreateRequest"]),
    );
  });

  test("it needs only one of them to be active", () => {
    const capabilities = ["com.example.a", "com.example.gift_wrap"];
    const names = namesOf({ ...parents, "gift.json": gift }, { capabilities });
    expect(names.filter((name) => name.endsWith("Response"))).toEqual(["AResponse", "GiftAResponse"]);
  });

  test("the older spelling keys the definition by a plain word", () => {
    const older = { name: "com.example.gift", $defs: { a: extending("a.json") } };
    expect(additionsOf(modelOf({ ...parents, "gift.json": older }).extensions[0])).toContain(
      "AResponse GiftAResponse",
    );
  });

  const find = { name: "com.example.find", $defs: { find_request: OBJECT, find_response: OBJECT } };
  const onResponse = extending("find.json#/$defs/find_response");
  test.each([
    ["mirrors its shapes", { $defs: { find_response: onResponse } }],
    ["builds on one shape", onResponse],
    ["is a union of shapes", { oneOf: [onResponse] }],
  ])("an extension of a container %s", (_, point) => {
    const model = modelOf({
      "find.json": find,
      "gift.json": { name: "com.example.gift", $defs: { "com.example.find": point } },
    });
    expect(additionsOf(model.extensions[0])).toEqual(["FindResponse GiftFindResponse"]);
  });
});

test.each(shippedReleases())("release %s builds, and each reference in it has a definition", (release) => {
  const model = buildModel(loadSchemas({ release }));
  expect(model.diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  const refs = [...model.definitions.values()].flatMap(({ schema }) => [...refsOf(schema)]);
  expect(refs.filter((ref) => !model.definitions.has(ref.replace("#/$defs/", "")))).toEqual([]);
  expect([...model.definitions.keys()]).toEqual(
    expect.arrayContaining(["CheckoutCompleteRequest", "OrderResponse"]),
  );
});

test("a draft's new vertical takes no name from a copy of a released schema", () => {
  const at = (path, value) => [path, { $id: `https://ucp.dev/schemas/${path}`, ...value }];
  const wrap = (name, parent) => ({ name, $defs: { [parent]: extending("cart.json") } });
  const model = modelOf(
    Object.fromEntries([
      at("hire/cart.json", capability("dev.ucp.hire.cart")),
      at("hire/discount.json", wrap("dev.ucp.hire.discount", "dev.ucp.hire.cart")),
      at("shopping/cart.json", capability("dev.ucp.shopping.cart")),
      at("shopping/discount.json", wrap("dev.ucp.shopping.discount", "dev.ucp.shopping.cart")),
    ]),
  );
  expect(model.definitions.get("CartResponse").key).toBe("shopping/cart.json#");
  expect(model.definitions.get("HireCartResponse").key).toBe("hire/cart.json#");
  expect(model.extensions.map(({ exportName }) => exportName)).toEqual(["devUcpHireDiscount", "discount"]);
});

test("a handler in schema.json is named by its name, and the names from its file stay as deprecated aliases", () => {
  const own = { payment_instrument: capability(), business_schema: OBJECT };
  const { definitions } = modelOf({
    "schema.json": { name: "com.example.purse", $defs: { "com.example.purse": own } },
  });
  const aliases = [...definitions.values()].filter(({ schema }) => schema.deprecated);
  expect(Object.fromEntries(aliases.map(({ name, aliasOf }) => [name, aliasOf]))).toMatchObject({
    BusinessSchema: "PurseBusinessSchema",
    SchemaPaymentInstrumentCreateRequest: "PursePaymentInstrumentCreateRequest",
  });
  expect(definitions.get("PursePaymentInstrumentCompleteRequest").view.op).toBe("complete");
});
