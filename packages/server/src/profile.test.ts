import { Node } from "@ucp/protocol/json/node";
import { profileFindings } from "@ucp/protocol/profiles/findings";
import * as april from "@ucp/validators/2026-04-08";
import * as august from "@ucp/validators/2026-08-25";
import { capabilities, mcp } from "@ucp/validators/2026-08-25/services";
import { generateKeyPair } from "@ucp/wire/signatures/keys";
import { expect, onTestFinished, test, vi } from "vitest";
import {
  APRIL,
  AUGUST,
  CHECKOUT,
  checkout,
  DISCOUNT,
  ORDER,
  ORIGIN,
  platformProfile,
  requestTo,
  shop,
} from "./shop.test-util.js";

const anyHandler = new Proxy({}, { get: () => () => ({}) });
const get = (served, path, headers) => served.send(requestTo("GET", path, undefined, headers));
const { privateKey } = await generateKeyPair();

test("with every capability and extension, both profiles are valid and keep the private key", async () => {
  const served = shop({
    capabilities: Object.fromEntries(
      mcp.methods.map((name) => [mcp.describe(name).capabilities[0], anyHandler]),
    ),
    extensions: capabilities.flatMap(({ extension }) => extension ?? []),
    keys: [privateKey],
  });
  const newer = await get(served, "/.well-known/ucp");
  const older = await get(served, new URL(newer.body.ucp.supported_versions["2026-04-08"]).pathname);
  expect(august.profileBusinessSchemaResponse.validate(newer.body).issues).toBeUndefined();
  expect(april.profileSchemaBusinessProfile.validate(older.body).issues).toBeUndefined();
  expect([newer, older].flatMap(({ body }) => profileFindings(new Node(body)))).toEqual([]);
  expect(Object.keys(newer.body.ucp.services).sort()).toEqual(["dev.ucp.common", "dev.ucp.shopping"]);
  expect(newer.body.ucp.capabilities["dev.ucp.shopping.cart"][0].extends).toBeUndefined();
  expect(older.text).not.toContain("2026-08-25");
  expect(older.body.ucp.capabilities[DISCOUNT][0].schema).toBe(
    "https://ucp.dev/2026-04-08/schemas/shopping/discount.json",
  );
  expect([newer.body.keys[0].kid, older.body.signing_keys[0].kid]).toEqual([privateKey.kid, privateKey.kid]);
  expect(newer.text + older.text).not.toContain(privateKey.d);
});

test("the profile lists only what is served, with the declarations merged in", () => {
  const { ucp } = shop({
    endpoints: { rest: "/api/v1/", mcp: false },
    declare: { "dev.ucp.common.identity_linking": { config: { scopes: {} } } },
  }).business.profile;
  expect(Object.keys(ucp.capabilities)).toEqual([
    CHECKOUT,
    ORDER,
    DISCOUNT,
    "dev.ucp.common.identity_linking",
  ]);
  expect(ucp.capabilities[DISCOUNT][0].extends).toBe(CHECKOUT);
  expect(ucp.capabilities["dev.ucp.common.identity_linking"][0].config).toEqual({ scopes: {} });
  expect(ucp.services["dev.ucp.shopping"]).toMatchObject([
    { transport: "rest", endpoint: `${ORIGIN}/api/v1` },
  ]);
});

test("one release alone is served at the well-known path", async () => {
  const served = shop({ releases: ["2026-04-08"] });
  const { ucp } = (await get(served, "/.well-known/ucp")).body;
  expect([ucp.version, ucp.supported_versions]).toEqual(["2026-04-08", undefined]);
  expect((await served.rest("GET", "/checkout-sessions/1")).body.code).toBe("version_unsupported");
});

const handlersNamed = (...names) =>
  Object.fromEntries(names.map((name, index) => [name, [{ id: `${index}`, version: "2026-01-01" }]]));

test("what a release's profile leaves out is told at the start", () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const paymentHandlers = handlersNamed("com.my-bank.pay", "com.bank.pay");
  shop({ onProfileLoss: undefined });
  shop({ onProfileLoss: undefined, paymentHandlers, releases: ["2026-08-25"] });
  expect(warn).not.toHaveBeenCalled();
  shop({ onProfileLoss: undefined, paymentHandlers, extensions: [august.loyalty] });
  expect(warn.mock.calls).toEqual([[expect.stringContaining("2026-04-08 leaves these out")]]);
  for (const name of ["com.my-bank.pay", august.loyalty.name]) expect(warn.mock.calls[0][0]).toContain(name);
});

test("AP2 and what extends it are negotiated only in the handlers' release", async () => {
  const [ap2, receipts] = [august.ap2Mandate.name, "com.vendor.receipts"];
  const signed = { merchant_authorization: "aGVhZGVy..c2lnbmF0dXJl" };
  const onProfileLoss = vi.fn();
  const served = shop({
    extensions: [august.ap2Mandate],
    declare: { [receipts]: { version: "2026-01-01", schema: "https://vendor.com/s.json", extends: ap2 } },
    handlers: { getCheckout: (id) => ({ ...checkout(id), ap2: signed }) },
    hosted: {
      [AUGUST]: platformProfile("2026-08-25", [CHECKOUT, ap2]),
      [APRIL]: platformProfile("2026-04-08", [CHECKOUT, april.ap2Mandate.name]),
    },
    onProfileLoss,
  });
  expect(onProfileLoss.mock.calls).toMatchObject([
    [[ap2, receipts].map((name) => ({ path: ["ucp", "capabilities", name] })), "2026-04-08"],
  ]);
  const { ucp } = (await get(served, "/.well-known/ucp/2026-04-08")).body;
  expect(Object.keys(ucp.capabilities)).toEqual([CHECKOUT, ORDER]);
  const read = (profile) => served.rest("GET", "/checkout-sessions/1", undefined, { profile });
  expect((await read(AUGUST)).body.ap2).toEqual(signed);
  const { status, body } = await read(APRIL);
  expect([status, body.ap2, Object.keys(body.ucp.capabilities)]).toEqual([200, undefined, [CHECKOUT]]);
  expect(served.exchanges.at(-1).losses).toMatchObject([{ path: ["ap2"] }]);
});

test("a profile may be cached and revalidated", async () => {
  const served = shop();
  const { headers } = await get(served, "/.well-known/ucp");
  expect(headers.get("cache-control")).toBe("public, max-age=300");
  expect((await get(served, "/.well-known/ucp", { "if-none-match": headers.get("etag") })).status).toBe(304);
  expect((await served.send(requestTo("POST", "/.well-known/ucp"))).status).toBe(405);
});

test.each([
  [{ url: "https://shop.example/ucp" }, /must be an origin/],
  [{ url: "http://shop.example" }, /must be https/],
  [{ endpoints: { rest: "ucp" } }, /is a path/],
  [{ capabilities: {} }, /needs one or more of/],
  [{ capabilities: { "dev.ucp.shopping.chekout": anyHandler } }, /Did you mean "dev.ucp.shopping.checkout"/],
  [{ handlers: { cancelCheckout: undefined } }, /lacks a handler for cancelCheckout/],
  [{ capabilities: { [ORDER]: anyHandler } }, /discount" extends .*does not serve/],
  [{ extensions: ["discount"] }, /exports of generated validators/],
  [{ extensions: [april.discount] }, /2026-04-08/],
  [{ releases: ["2026-01-23"] }, /2026-08-25 and 2026-04-08/],
  [{ keys: [{ ...privateKey, d: undefined }] }, /private/],
  [{ declare: { "com.vendor.gifts": {} } }, /Give its version, schema and extends/],
  [
    { declare: { "com.vendor.gifts": { version: "2026-01-01", schema: "https://other.example/s" } } },
    /authority/,
  ],
  [{ keys: [{ ...privateKey, crv: "P-521" }] }, /ES256, ES384 or Ed25519/],
  [{ keys: [{ ...privateKey, kid: "clé" }] }, /printable ASCII/],
  [{ paymentHandlers: handlersNamed("com.my-bank.pay") }, /cannot be put in 2026-04-08.*my-bank.*hyphen/s],
  [{ idempotency: { ttlMs: 0 } }, /ttlMs/],
  [{ services: mcp }, /import \* as services/],
])("options that cannot work are refused at the start: %#", (options, message) => {
  expect(() => shop(options)).toThrow(message);
});
