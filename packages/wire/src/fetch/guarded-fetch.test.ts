import { createServer } from "node:http";
import { BlockList } from "node:net";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { guardedFetch } from "./guarded-fetch.js";
import { pinnedRequest } from "./node-transport.js";
import { isPublicAddress } from "./public-addresses.js";
import { readCapped } from "./read-capped.js";

// Name lookup and fetch are both injected, so these open no connection.
const network = (answer = () => new Response("ok"), more = {}) => ({
  fetch: vi.fn(answer),
  resolveHost: async (host) =>
    host.startsWith("inside.") ? ["93.184.216.34", "10.0.0.1"] : ["93.184.216.34"],
  ...more,
});

test.each(
  `http://shop.example file:///x /relative https://u:p@shop.example https://localhost https://localhost. https://a.localhost
  https://127.1 https://0x7f000001 https://[::1] https://[::ffff:10.0.0.1] https://192.168.0.1 https://intranet
  https://db.internal https://db.internal.. https://inside.example`.split(/\s+/),
)("%s is refused before anything is sent", async (url) => {
  const options = network();
  await expect(guardedFetch(url, {}, options)).rejects.toMatchObject({ code: "unsafe_url" });
  expect(options.fetch).not.toHaveBeenCalled();
});

test("the development option opens loopback, and nothing else", async () => {
  const options = network(undefined, { allowLoopback: true });
  expect(await guardedFetch("http://127.0.0.1:1/", {}, options)).toMatchObject({ status: 200 });
  for (const url of ["https://10.0.0.1", "http://shop.example", "http://127.0.0.1.example"]) {
    await expect(guardedFetch(url, {}, options)).rejects.toMatchObject({ code: "unsafe_url" });
  }
});

const endless = () => new Response(new ReadableStream({ pull: (out) => out.enqueue(new Uint8Array(999)) }));

test.each([
  ["redirected", () => Response.redirect("https://other.example"), {}],
  ["too_large", endless, { maxBytes: 5000 }],
  ["timeout", () => new Promise(() => {}), { timeoutMs: 5 }],
  ["timeout", () => new Response(new ReadableStream()), { timeoutMs: 5 }],
  ["unreachable", () => Promise.reject(new TypeError("fetch failed")), {}],
])("%s", async (code, answer, limits) => {
  const error = await guardedFetch("https://shop.example/?token=secret", {}, network(answer, limits)).catch(
    (e) => e,
  );
  expect(error.code).toBe(code);
  expect(error.message).not.toContain("secret");
});

test("the caller can abort", async () => {
  const options = network(() => new Promise(() => {}));
  const pending = guardedFetch("https://shop.example", { signal: AbortSignal.timeout(5) }, options);
  await expect(pending).rejects.toMatchObject({ code: "aborted" });
});

async function ownServer() {
  const seen = [];
  const server = createServer((request, response) => {
    seen.push(request.headers.host);
    request.pipe(response.setHeader("x-method", request.method));
  });
  await new Promise((done) => server.listen(0, "127.0.0.1", done));
  onTestFinished(() => server.close().closeAllConnections());
  server.on("connection", () => seen.push("connection"));
  return { seen, port: server.address().port };
}

test("on Node, a request goes to the address that the resolver gave", async () => {
  const { seen, port } = await ownServer();
  const outgoing = { method: "PUT", headers: new Headers(), body: "é", signal: new AbortController().signal };
  const reply = await pinnedRequest(new URL(`http://shop.example:${port}`), outgoing, async () => [
    "127.0.0.1",
  ]);
  expect(new TextDecoder().decode(await readCapped(reply.body, 9))).toBe("é");
  expect([reply.headers.get("x-method"), seen]).toEqual(["PUT", ["connection", `shop.example:${port}`]]);
});

test("on Node, a name that resolves to loopback is never connected to", async () => {
  const { seen, port } = await ownServer();
  const pending = guardedFetch(
    `https://shop.example:${port}`,
    {},
    { resolveHost: async () => ["127.0.0.1"] },
  );
  await expect(pending).rejects.toMatchObject({ code: "unsafe_url" });
  expect(seen).toEqual([]);
});

test("no spelling of an address outside 2000::/3 is public", () => {
  const global = new BlockList();
  global.addSubnet("2000::", 3, "ipv6");
  const holds = (address) => !isPublicAddress(address) || global.check(address, "ipv6");
  fc.assert(fc.property(fc.ipV6(), holds), { seed: 1, numRuns: 500 });
});
