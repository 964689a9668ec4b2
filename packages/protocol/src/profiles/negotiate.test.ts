import { expect, test } from "vitest";
import { authorityFault } from "../declarations/authority.js";
import { CHECKOUT, summary } from "../payloads.test-util.js";
import { negotiate } from "./negotiate.js";

const V = "2026-08-25";
const CART = "dev.ucp.shopping.cart";
const GIFT = "com.example.shopping.gift";
const profile = (capabilities: object, version = V, more = {}) => ({
  ucp: { version, capabilities, ...more },
});
const core = { [CHECKOUT]: [{ version: V }] };
const gift = (...versions: string[]) => ({
  [GIFT]: versions.map((version) => ({ version, extends: [CHECKOUT, CART] })),
});

test("takes the latest shared version, with the business's config", () => {
  const business = profile({
    ...gift("2026-03-01", "2026-02-01", "2026-01-01"),
    [CHECKOUT]: [{ version: V, config: { a: 1 } }],
    [CART]: [{ version: V }],
  });
  expect(
    negotiate(profile({ ...core, ...gift("2026-01-01", "2026-02-01", "2026-04-01") }), business),
  ).toEqual({
    ok: true,
    transports: [],
    version: V,
    capabilities: { [CHECKOUT]: [{ version: V, config: { a: 1 } }], ...gift("2026-02-01") },
    excluded: [{ name: CART, reason: "not_shared" }],
  });
});

test("prunes a chain of extensions whose root has no shared version", () => {
  const chain = (version: string) =>
    profile({
      ...core,
      "com.example.c": [{ version: V, extends: "com.example.b" }],
      "com.example.b": [{ version: V, extends: "com.example.a" }],
      "com.example.a": [{ version }],
    });
  expect(negotiate(chain("2026-01-01"), chain("2026-02-01")).excluded).toEqual([
    { name: "com.example.c", reason: "orphaned" },
    { name: "com.example.b", reason: "orphaned" },
    { name: "com.example.a", reason: "no_shared_version" },
  ]);
});

test.each([
  [{ protocol: { min: V, max: V } }, true],
  [{ protocol: { min: "2026-08-26" } }, false],
  [{ protocol: { min: "2026-01-11", max: "2026-04-08" } }, false],
  [{ capabilities: { [CHECKOUT]: { min: "2027-01-01" } } }, false],
  [{ capabilities: { [CART]: { min: "2027-01-01" } } }, true],
])("requires %j keeps the extension and its child: %s", (requires, kept) => {
  const both = profile({ ...core, ...gift(V), "com.example.card": [{ version: V, extends: GIFT }] });
  const reasons = negotiate(both, both, [{ name: GIFT, requires }]).excluded?.map(({ reason }) => reason);
  expect(reasons).toEqual(kept ? [] : ["requires", "orphaned"]);
});

test("ignores the requirements of a version that was not chosen", () => {
  const both = profile({ ...core, ...gift(V) });
  const old = { name: GIFT, version: "2026-01-01", requires: { protocol: { min: "2027-01-01" } } };
  expect(negotiate(both, both, [old]).excluded).toEqual([]);
});

test("points to the profile of an older version, or lists the supported ones", () => {
  const business = profile(core, V, { supported_versions: { "2026-04-08": "https://shop.example/old" } });
  expect(negotiate(profile(core, "2026-04-08"), business)).toMatchObject({
    ok: false,
    profileUrl: "https://shop.example/old",
  });
  expect(negotiate(profile(core, "2026-01-23"), business)).toMatchObject({
    issues: [{ code: "version_unsupported", message: expect.stringContaining("2026-08-25, 2026-04-08") }],
  });
});

test("holds UCP's own capabilities to the profile's version only from 2026-08-25", () => {
  const stale = { [CHECKOUT]: [{ version: "2026-01-23" }] };
  expect(negotiate(profile(stale, "2026-04-08"), profile(stale, "2026-04-08")).ok).toBe(true);
  expect(negotiate(profile(stale), profile(stale))).toMatchObject({
    issues: [{ code: "capabilities_incompatible" }],
    excluded: [{ reason: "wrong_release" }],
  });
});

test("reads the flat list of 2026-01-11", () => {
  const flat = profile([{ name: CHECKOUT, version: "2026-01-11" }], "2026-01-11");
  expect(negotiate(flat, flat)).toMatchObject({ capabilities: { [CHECKOUT]: [{ version: "2026-01-11" }] } });
});

test.each([null, 4, {}, { ucp: { version: "draft" } }])("gives an issue for the profile %j", (bad) => {
  const result = negotiate(bad, profile(core));
  expect(!result.ok && summary(result.issues)).toEqual(["profile_malformed ucp/version"]);
});

test("drops a capability whose schema is on another party's host", () => {
  const foreign = profile({ ...core, [GIFT]: [{ version: V, schema: "https://other.example/gift.json" }] });
  expect(negotiate(profile({ ...core, ...gift(V) }), foreign).excluded).toEqual([
    { name: GIFT, reason: "wrong_authority" },
  ]);
});

test.each([
  ["https://example.com/s.json", true],
  ["https://PAY.example.com.:8443/s.json", true],
  ["https://cdn.example.com/s.json", false],
  ["https://exam.com/s.json", false],
  ["https://user@example.com/s.json", false],
  ["http://example.com/s.json", false],
  ["https://com/s.json", false],
  ["s.json", false],
])("%s may serve com.example.pay: %s", (url, bound) =>
  expect(authorityFault("com.example.pay", url) === undefined).toBe(bound),
);
