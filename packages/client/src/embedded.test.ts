import { expect, test } from "vitest";
import { allowedDelegations, embeddedUrl, readEmbeddedUrl } from "./index.js";

const version = "2026-08-25";
const params = {
  version,
  auth: "a b&c=+é",
  delegate: ["payment.credential", "window.open"],
  colorScheme: "dark",
};

test.each([
  ["checkout", "ec_version ec_auth ec_delegate ec_color_scheme"],
  ["cart", "ep_version ep_auth ep_cart_delegate ep_color_scheme"],
])("a %s has its own parameters, which read back", (kind, names) => {
  const url = embeddedUrl(kind, "https://shop.example/c", params);
  expect([...new URL(url).searchParams.keys()].join(" ")).toBe(names);
  expect(readEmbeddedUrl(kind, url)).toEqual(params);
});

test("the business's query keeps its text, and a stale parameter goes", () => {
  expect(embeddedUrl("checkout", "https://shop.example/c?k=a%20b~&ec_auth=old#top", { version })).toBe(
    "https://shop.example/c?k=a%20b~&ec_version=2026-08-25#top",
  );
});

test("a script URL is refused, and a page with no version is no embed", () => {
  expect(() => embeddedUrl("cart", "javascript:go()", { version })).toThrow(/cannot be embedded/);
  expect(readEmbeddedUrl("cart", `https://shop.example/?ec_version=${version}`)).toBeUndefined();
});

test("a response says what may be delegated", () => {
  const offering = (entry) => ({ ucp: { services: { "dev.ucp.shopping": [entry] } } });
  expect(allowedDelegations(offering({ transport: "embedded", config: { delegate: ["a.b"] } }))).toEqual([
    "a.b",
  ]);
  expect(allowedDelegations(offering({ transport: "rest" }))).toBeUndefined();
});
