import { BoundedCache } from "@ucp/wire/fetch/bounded-cache";
import { describe, expect, expectTypeOf, test } from "vitest";
import { authorityFault, declarationOf, UcpRuntime } from "../entry-points/runtime.js";
import {
  CHECKOUT,
  CREATE_REQUEST,
  checkout,
  GIFT,
  GIFT_ENTRY,
  GIFT_URL,
  giftSchema,
  profile,
  RELEASE,
} from "./fixtures.test-util.js";

const CART = "dev.ucp.shopping.cart";
const DISCOUNT = "dev.ucp.shopping.discount";
const withGift = (options = {}, schema = giftSchema()) =>
  new UcpRuntime({ schemas: { [GIFT_URL]: schema }, ...options });
const faultOf = (promise) =>
  promise.then(
    () => "no fault",
    ({ diagnostics }) => diagnostics.find(({ severity }) => severity === "error").code,
  );

async function issuesOf(runtime, payload, options) {
  const result = (await runtime.forPayload(payload, options)).validate(payload);
  return result.ok ? [] : result.issues.map(({ path, code }) => `${code} /${path.join("/")}`);
}

test("a declaration is read from the map and from the older array alike", () => {
  const entry = { version: "2026-01-11", extends: "a.b" };
  for (const capabilities of [{ "a.c": [entry] }, [{ name: "a.c", ...entry }]]) {
    expect(declarationOf({ ucp: { capabilities } }).capabilities).toMatchObject([
      { name: "a.c", extends: ["a.b"] },
    ]);
  }
});

test.each([
  ["com.example.pay", "https://example.com/s.json", true],
  ["com.example.pay", "https://PAY.example.com.:8443/s.json", true],
  ["com.examplecorp.pay", "https://example.com/s.json", false],
  ["com.example.pay", "https://cdn.example.com/s.json", false],
  ["com.example.pay", "http://example.com/s.json", false],
  ["com.example.pay", "https://example.com@other.example/s.json", false],
  ["4.3.2.1.pay", "https://1.2.3.4/s.json", false],
  ["localhost.pay", "https://localhost/s.json", false],
])("authority of %s at %s: %s", (name, url, isBound) => {
  expect(authorityFault(name, url) === undefined).toBe(isBound);
});

describe("a response", () => {
  test("is checked with the extensions that it lists by name alone", async () => {
    const wrong = { discounts: { codes: [1] } };
    expect(await issuesOf(new UcpRuntime(), checkout(wrong))).toEqual([]);
    expect(await issuesOf(new UcpRuntime(), checkout(wrong, { [DISCOUNT]: {} }))).toEqual([
      "type /discounts/codes/0",
    ]);
  });

  test("is checked with a vendor's extension, or says that it was not", async () => {
    const payload = checkout({ gift_note: 1 }, GIFT_ENTRY);
    expect(await issuesOf(withGift(), payload)).toEqual(["type /gift_note"]);
    expect(await new UcpRuntime().forPayload(payload)).toMatchObject({
      unchecked: [GIFT],
      warnings: [{ code: "unchecked-extension" }],
    });
  });

  test("needs only one parent of an extension that has several", async () => {
    const payload = checkout({ gift_note: 1 }, { [GIFT]: { schema: GIFT_URL, extends: [CART, CHECKOUT] } });
    expect(await issuesOf(withGift(), payload)).toEqual(["type /gift_note"]);
  });

  test("that lists two roots is told apart by its fields", async () => {
    const { status: _, links: __, ...cart } = checkout({}, { [CART]: {} });
    expect((await new UcpRuntime().forPayload(cart)).description).toContain(CART);
    expect((await new UcpRuntime().forPayload(checkout({}, { [CART]: {} }))).description).toContain(CHECKOUT);
  });

  test("that lists nothing is known by its fields, unless one mistake could explain them", async () => {
    const ucp = { version: RELEASE, payment_handlers: {} };
    const { currency: _, ...noCurrency } = checkout({ ucp });
    const { links: __, ...noLinks } = checkout({ ucp });
    expect(await issuesOf(new UcpRuntime(), checkout({ ucp, fulfillment: {} }))).toEqual([]);
    expect(await issuesOf(new UcpRuntime(), noCurrency)).toEqual(["required /currency"]);
    expect(await faultOf(new UcpRuntime().forPayload(noLinks))).toBe("ambiguous-payload");
  });

  test("that lists nothing is never taken for an extension", async () => {
    const payload = { ucp: { version: "2026-08-25" }, product: {} };
    expect((await new UcpRuntime().forPayload(payload)).description).toContain("catalog.lookup get_product");
  });

  test("of a container gets the shape that its fields fit", async () => {
    const payload = { ucp: profile({ "dev.ucp.shopping.catalog.lookup": {} }).ucp, product: {} };
    expect((await new UcpRuntime().forPayload(payload)).description).toContain("get_product response");
  });

  test.each([
    ["unknown-parent", { [GIFT]: { extends: CART } }],
    ["no-root", { [CHECKOUT]: { extends: GIFT }, ...GIFT_ENTRY }],
    ["orphan-extension", { [GIFT]: { extends: "com.example.b" }, "com.example.b": { extends: GIFT } }],
    ["authority-binding", { [GIFT]: { schema: "https://other.example/gift.json", extends: CHECKOUT } }],
    [
      "multiple-roots",
      Object.fromEntries(
        ["checkout", "order"].map((name) => [
          `dev.ucp.shopping.${name}`,
          { schema: `https://ucp.dev/schemas/shopping/${name}.json` },
        ]),
      ),
    ],
  ])("is refused with %s", async (code, entries) => {
    expect(await faultOf(withGift().forPayload(checkout({}, entries)))).toBe(code);
  });

  test.each([
    ["no fault", { requires: { protocol: { min: RELEASE, max: RELEASE } } }],
    ["version-constraint", { requires: { protocol: { min: "2026-06-01" } } }],
    [
      "version-constraint",
      { requires: { capabilities: { [CHECKOUT]: { min: "2026-01-01", max: "2026-02-01" } } } },
    ],
    ["invalid-requires", { requires: { protocol: RELEASE } }],
    ["missing-extension-point", { $defs: { other: {} } }],
  ])("gives %s for an extension with %j", async (code, members) => {
    expect(await faultOf(withGift({}, giftSchema(members)).forPayload(checkout({}, GIFT_ENTRY)))).toBe(code);
  });

  test("of an unknown version is refused, and one with no version is invalid", async () => {
    const { ucp } = checkout();
    expect(
      await faultOf(new UcpRuntime().forPayload(checkout({ ucp: { ...ucp, version: "2031-01-01" } }))),
    ).toBe("unknown-release");
    const { version: _, ...unversioned } = ucp;
    expect(await issuesOf(new UcpRuntime(), checkout({ ucp: unversioned }))).toEqual([
      "required /ucp/version",
    ]);
  });

  test("cannot name a file unless the caller allows it", async () => {
    const payload = checkout({}, { [GIFT]: { schema: "no-such-folder/gift.json", extends: CHECKOUT } });
    expect((await new UcpRuntime().forPayload(payload)).unchecked).toEqual([GIFT]);
    expect(await faultOf(new UcpRuntime({ allowFilePaths: true }).forPayload(payload))).toBe("file-error");
  });
});

describe("a profile", () => {
  const merchant = profile({
    [CHECKOUT]: {},
    [CART]: {},
    ...GIFT_ENTRY,
    "com.example.x": { extends: "com.example.y" },
  });

  test("gives a typed validator for one operation, without extensions that have no active parent", async () => {
    const create = await withGift().forProfile<{ gift_note?: string }>(merchant, {
      capabilities: ["checkout"],
      op: "create",
    });
    const body: unknown = { ...CREATE_REQUEST, gift_note: "Enjoy" };
    if (create.is(body)) expectTypeOf(body).toEqualTypeOf<{ gift_note?: string }>();
    expect([create.is(body), create.is({ ...CREATE_REQUEST, gift_note: 1 })]).toEqual([true, false]);
    expect(create.unchecked).toEqual(["com.example.x"]);
  });

  test("with two roots that fit names the flags that choose", async () => {
    await expect(withGift().forPayload(CREATE_REQUEST, { profile: merchant, op: "create" })).rejects.toThrow(
      `--capability ${CART}`,
    );
  });
});

describe("strict mode", () => {
  const strict = withGift({ strict: true });
  const [item] = checkout().line_items;

  test("sees the fields of the base and of extensions at every depth", async () => {
    const payload = checkout(
      { gift_note: "Enjoy", line_items: [{ ...item, wrapped: true, ucp: {} }] },
      GIFT_ENTRY,
    );
    expect(await issuesOf(strict, payload)).toEqual([]);
  });

  test("gives one issue for a misspelt field, with the nearest name", async () => {
    const { currency, ...payload } = checkout({ curency: "EUR" });
    expect((await strict.forPayload(payload)).validate(payload).issues).toEqual([
      {
        path: ["curency"],
        code: "unknown_field",
        message: expect.stringContaining('Did you mean "currency"?'),
      },
    ]);
  });

  test("is not needed to reject only what the operation omits", async () => {
    const payload = { ...CREATE_REQUEST, status: "completed", other: 1 };
    expect(
      await issuesOf(new UcpRuntime({ rejectOmitted: true }), payload, {
        capabilities: ["checkout"],
        op: "create",
      }),
    ).toEqual(["readonly_field_not_allowed /status"]);
  });
});

test("a validator is shared by payloads that declare the same, and keeps its verdicts once compiled", async () => {
  const runtime = new UcpRuntime();
  const validator = await runtime.forPayload(checkout());
  expect(await runtime.forPayload(checkout({ id: "chk_2" }))).toBe(validator);
  const results = Array.from({ length: 50 }, () => validator.validate(checkout({ currency: 1 })));
  expect(results.at(-1)).toEqual(results[0]);
  expect(results[0].ok).toBe(false);
});

test("the cache drops what was used longest ago", async () => {
  const cache = new BoundedCache(2, Infinity);
  const made = [];
  for (const key of "abacab") await cache.get(key, async () => made.push(key));
  expect(made.join("")).toBe("abcb");
});
