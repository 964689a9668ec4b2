import { isPublicAddress } from "@ucp/wire/fetch/public-addresses";
import { expect, test } from "vitest";
import { UcpRuntime } from "../entry-points/runtime.js";
import { CHECKOUT, checkout, GIFT, GIFT_ENTRY, GIFT_URL, giftSchema } from "./fixtures.test-util.js";

// Name lookup and transport are both injected here, so no test in this file can open a connection.
function network(pages, { addresses = {}, ...limits } = {}) {
  const requested = [];
  const fetch = {
    ...limits,
    resolveHost: async (host) => addresses[host] ?? ["93.184.216.34"],
    async transport({ href }) {
      requested.push(href);
      const page = pages[href];
      if (typeof page === "function") return page();
      return { status: page ? 200 : 404, body: [Buffer.from(JSON.stringify(page ?? ""))] };
    },
  };
  return { requested, runtime: new UcpRuntime({ fetch }) };
}

const payload = checkout({ gift_note: 1 }, GIFT_ENTRY);
const referringTo = ($ref) => ({ [GIFT_URL]: giftSchema({}, { $ref }) });

test.each([
  ...["93.184.216.34", "172.32.0.1", "2606:4700::1111"].map((address) => [address, true]),
  ...`127.0.0.1 0.0.0.0 10.1.2.3 172.31.0.1 192.168.1.1 169.254.0.1 100.64.0.1 255.255.255.255 ::1 :: fe80::1 fd00::1
    ::ffff:10.0.0.1 64:ff9b::a00:1 2002:a00:1:: example.com`
    .split(/\s+/)
    .map((address) => [address, false]),
])("%s is public: %s", (address, isPublic) => {
  expect(isPublicAddress(address)).toBe(isPublic);
});

test("a vendor's schemas are each fetched once, and UCP's own are not", async () => {
  const { runtime, requested } = network({
    ...referringTo("types/note.json"),
    "https://example.com/ucp/types/note.json": { $ref: "text.json#/$defs/short" },
    "https://example.com/ucp/types/text.json": {
      $defs: { short: { type: "string" }, unused: { $ref: "gone.json" } },
    },
  });
  const [validator] = await Promise.all([runtime.forPayload(payload), runtime.forPayload(payload)]);
  expect(validator.validate(payload).issues).toMatchObject([{ path: ["gift_note"], code: "type" }]);
  expect(requested.map((url) => url.split("/").at(-1))).toEqual([
    "gift.json",
    "note.json",
    "text.json",
    "gone.json",
  ]);
});

test("nothing is fetched from a host without authority", async () => {
  const { runtime, requested } = network({});
  const entry = { [GIFT]: { schema: "https://other.example/gift.json", extends: CHECKOUT } };
  await expect(runtime.forPayload(checkout({}, entry))).rejects.toThrow("authority");
  expect(requested).toEqual([]);
});

test.each([
  ["https://inside.example.com/note.json", "private"],
  ["https://10.0.0.1/note.json", "private"],
  ["https://[::ffff:10.0.0.1]/note.json", "private"],
  ["http://example.com/note.json", "not https"],
  ["file:///note.json", "No schema"],
])("a reference to %s is not followed", async (url, reason) => {
  const addresses = { "inside.example.com": ["93.184.216.34", "192.168.0.9"] };
  const { runtime, requested } = network(referringTo(url), { addresses });
  await expect(runtime.forPayload(payload)).rejects.toThrow(reason);
  expect(requested).toEqual([GIFT_URL]);
});

test("a profile that a payload names is held to the same rules", async () => {
  const { runtime, requested } = network({}, { addresses: { "agent.example": ["10.0.0.1"] } });
  const request = { meta: { profile: "https://agent.example/profile" }, checkout: {} };
  await expect(runtime.forPayload(request, { op: "create" })).rejects.toThrow("private");
  expect(requested).toEqual([]);
});

test("a URL that the caller named may not redirect to a private host", async () => {
  const location = "https://inside.example.com/";
  const pages = { [GIFT_URL]: () => ({ status: 302, location, body: [] }) };
  const { runtime, requested } = network(pages, { addresses: { "inside.example.com": ["10.0.0.1"] } });
  await expect(runtime.forSchema([GIFT_URL])).rejects.toThrow("private");
  expect(requested).toEqual([GIFT_URL]);
});

test.each([
  ["redirects", () => ({ status: 302, location: "/elsewhere", body: [] }), {}],
  ["timed out", () => new Promise(() => {}), { timeoutMs: 20 }],
  ["larger than", giftSchema(), { maxBytes: 50 }],
  ["404", undefined, {}],
])("a download fails with: %s", async (reason, page, limits) => {
  const { runtime, requested } = network({ [GIFT_URL]: page }, limits);
  await expect(runtime.forPayload(payload)).rejects.toThrow(reason);
  expect(requested).toEqual([GIFT_URL]);
});

test("an endless chain of references stops at the limit", async () => {
  const chain = Array.from({ length: 400 }, (_, n) => [
    `https://example.com/ucp/${n}.json`,
    { items: { $ref: `${n + 1}.json` } },
  ]);
  const { runtime, requested } = network({ ...referringTo("0.json"), ...Object.fromEntries(chain) });
  await expect(runtime.forPayload(payload)).rejects.toThrow("limit");
  expect(requested.length).toBe(256);
});

test("a download cannot replace one of UCP's schemas by claiming its $id", async () => {
  const schema = giftSchema();
  schema.$defs.claim = { $id: "https://ucp.dev/schemas/shopping/types/item.json" };
  const wrong = checkout({ line_items: [{ ...checkout().line_items[0], item: 5 }] }, GIFT_ENTRY);
  expect((await network({ [GIFT_URL]: schema }).runtime.forPayload(wrong)).is(wrong)).toBe(false);
});
