import { expect, test } from "vitest";
import { check } from "../index.js";
import { brokenIn, checkThrough, editing, resultOf, untouched } from "./shop.test-util.js";

const isProfile = ({ url }) => url.includes("/.well-known/");
const bodyOf = ({ response }) => JSON.parse(response.content.text || "{}");

/** The carts and checkouts that were made, and not seen to end. */
function leftOpen(entries) {
  const open = new Set();
  const ended = new Set();
  for (const entry of entries) {
    const { id, status, line_items } = bodyOf(entry).result?.structuredContent ?? bodyOf(entry);
    const isCancel = /cancel/.test(entry.request.url + entry.request.postData.text);
    if (line_items) (status === "canceled" || isCancel ? ended : open).add(id);
  }
  expect(open.size).toBeGreaterThan(0);
  return [...open].filter((id) => !ended.has(id));
}

test("it buys nothing, cancels what it opens, and says what it left untried", async () => {
  const { report, entries } = await checkThrough(untouched);
  expect(brokenIn(report)).toEqual([]);
  expect(entries.filter(({ request }) => /complete/.test(request.url + request.postData.text))).toEqual([]);
  expect(leftOpen(entries)).toEqual([]);
  expect(resultOf(report, "checkout.complete")).toMatchObject({
    status: "skipped",
    message: "No purchase is made without --complete.",
  });
});

test("the limit and an abort end the run, and it still cancels", async () => {
  const limited = await checkThrough(untouched, { maxRequests: 14, product: "tea" });
  expect(limited.report.notes).toEqual(["The limit of 14 requests was reached."]);
  expect([limited.entries.length, leftOpen(limited.entries)]).toEqual([15, []]);

  const controller = new AbortController();
  const onProgress = ({ step }) => step.endsWith("create_checkout") && controller.abort();
  const aborted = await checkThrough(untouched, { signal: controller.signal, onProgress });
  expect(resultOf(aborted.report, "state.reads").message).toBe("The run was interrupted.");
  expect(leftOpen(aborted.entries)).toEqual([]);
  expect([limited.report.ok, aborted.report.ok]).toEqual([false, false]);
});

test("it waits as long as a 429 asks, and gives up on a long wait", async () => {
  const busy = (seconds) => new Response(null, { status: 429, headers: { "retry-after": seconds } });
  const times = [];
  const once = await checkThrough((request, next) =>
    times.push(Date.now()) === 2 ? busy("1") : next(request),
  );
  expect(times[2] - times[1]).toBeGreaterThanOrEqual(990);
  expect(brokenIn(once.report)).toEqual([]);
  const always = await checkThrough((request, next) => (isProfile(request) ? next(request) : busy("3600")));
  expect([always.entries.length, always.report.ok]).toEqual([2, false]);
  expect(always.report.unfinished).toContain("60 s of waiting");
});

test("a connection that drops once is no fault, and one that always drops is", async () => {
  const dropping = (most) => {
    let dropped = 0;
    return (request, next) => {
      if (request.url.endsWith("/catalog/lookup") && dropped++ < most) throw new Error("other side closed");
      return next(request);
    };
  };
  expect(brokenIn((await checkThrough(dropping(1))).report)).toEqual([]);
  expect(brokenIn((await checkThrough(dropping(Infinity))).report)).toEqual(["response.arrives"]);
});

test("a locked shop is skipped with the remedy, and credentials never reach the report", async () => {
  const locked = (request, next) => {
    const given = request.headers.get("x-shop");
    if (isProfile(request)) return next(request);
    if (given !== "open-sesame") return Response.json({ code: "unauthorized" }, { status: 401 });
    return editing((payload) => payload.status && Object.assign(payload, { status: given }))(request, next);
  };
  const { report } = await checkThrough(locked, { product: "tea" });
  expect(brokenIn(report)).toEqual([]);
  expect(resultOf(report, "state.writes").message).toContain("Pass credentials with --header");
  expect(report).toMatchObject({ ok: false, unfinished: expect.stringContaining("Pass credentials") });

  const opened = (await checkThrough(locked, { headers: { "x-shop": "open-sesame" } })).report;
  expect(brokenIn(opened)).toEqual(["response.schema"]);
  expect(resultOf(opened, "response.schema").findings[0]).toMatchObject({
    place: "$.status",
    request: expect.stringContaining("-H 'x-shop: ***'"),
  });
  expect(JSON.stringify(opened)).not.toContain("sesame");
});

test("an endpoint elsewhere gets no credentials, and a private one no request", async () => {
  const moved = editing(({ ucp }, request) => {
    if (!isProfile(request)) return;
    const [first, second] = ucp.services["dev.ucp.shopping"];
    first.endpoint = first.endpoint.replace("shop.example", "api.example");
    second.endpoint = "https://shop.internal/mcp";
  });
  const { report, entries } = await checkThrough(
    moved,
    { headers: { authorization: "Bearer abcdef" } },
    { url: "https://shop.example" },
  );
  expect(new Set(entries.map(({ request }) => new URL(request.url).host))).toEqual(
    new Set(["shop.example", "api.example"]),
  );
  expect(JSON.stringify(entries)).not.toContain("abcdef");
  expect(report.notes.join()).toMatch(/--trust-origin.*Refused to fetch https:\/\/shop.internal/);
});

test.each([
  [
    "lines in another order, and a gift",
    (one) =>
      one.currency &&
      one.status &&
      one.line_items.unshift({
        id: "gift",
        item: { id: "gift", title: "Gift", price: 0 },
        quantity: 1,
        totals: [
          { type: "subtotal", amount: 0 },
          { type: "total", amount: 0 },
        ],
      }) &&
      delete one.discounts,
  ],
  ["no ucp.status on a success", (one) => one.ucp?.status === "success" && delete one.ucp.status],
  [
    "MCP as an event stream",
    (_, __, body) =>
      body.result &&
      new Response(`: hello\n\nevent: message\ndata: ${JSON.stringify(body)}\n\n`, {
        headers: { "content-type": "text/event-stream" },
      }),
  ],
  [
    "protocol errors with no body",
    (one) =>
      one.code?.startsWith("profile_") &&
      new Response(null, { status: one.code === "profile_malformed" ? 422 : 424 }),
  ],
])("a permitted choice fails nothing: %s", async (_, edit) => {
  const { report } = await checkThrough(editing(edit));
  expect(report.checks.filter(({ status }) => status === "fail")).toEqual([]);
  expect(report.summary.pass).toBeGreaterThan(35);
});

test("a vendor's extension is judged by the schema that its profile names", async () => {
  const name = "example.vendor.points";
  const url = "https://vendor.example/points.json";
  const schema = {
    $id: url,
    name,
    $defs: {
      "dev.ucp.shopping.checkout": {
        allOf: [
          { $ref: "https://ucp.dev/schemas/shopping/checkout.json" },
          { properties: { points: { type: "integer" } } },
        ],
      },
    },
  };
  const version = "2026-01-01";
  const extended = editing((one, request) => {
    if (isProfile(request))
      one.ucp.capabilities[name] = [
        { version, spec: url, schema: url, extends: "dev.ucp.shopping.checkout" },
      ];
    else if (one.ucp?.capabilities?.["dev.ucp.shopping.discount"] && one.status) {
      Object.assign(one, { points: "many" }).ucp.capabilities[name] = [{ version }];
    }
  });
  const { report } = await checkThrough((request, next) =>
    request.url === url ? Response.json(schema) : extended(request, next),
  );
  expect(brokenIn(report)).toEqual(["response.schema"]);
  expect(resultOf(report, "response.schema").findings).toMatchObject([{ place: "$.points" }]);
});

test("a physical item is bought with an address", async () => {
  const { report } = await checkThrough(
    untouched,
    { product: "assam", complete: true },
    { release: "2026-08-25" },
  );
  expect(report.notes.filter((note) => note.endsWith("was placed."))).toHaveLength(4);
  expect(brokenIn(report)).toEqual([]);
});

test("a waiver sets a failure aside, and never passes it", async () => {
  const run = async (waiver) =>
    (await checkThrough(untouched, { waivers: [waiver] }, { faults: ["update-ignored"] })).report;
  const waiver = { check: "state.writes", reason: "Known." };
  expect(resultOf(await run(waiver), "state.writes")).toMatchObject({
    status: "skipped",
    message: "Waived: Known.",
  });
  expect((await run({ ...waiver, operation: "update_cart" })).ok).toBe(false);
  await expect(run({ ...waiver, check: "state.write" })).rejects.toThrow('Did you mean "state.writes"?');
});

test.each([
  ["a page of HTML", () => new Response("<html>"), "profile.served"],
  [
    "an invented release",
    () =>
      Response.json(
        { ucp: { version: "2025-01-01" } },
        { headers: { "cache-control": "public, max-age=60" } },
      ),
    "profile.valid",
  ],
])("%s is one failure, and the flows are skipped", async (_, fetch, id) => {
  const report = await check("https://shop.example", { fetch });
  expect(brokenIn(report)).toEqual([id]);
  expect(resultOf(report, "state.reads").message).toBe("No profile of a known release could be read.");
});

test("responses of any shape end in a report", async () => {
  let seed = 7;
  const pick = (list) => {
    seed = (seed * 48271) % 2147483647;
    return list[seed % list.length];
  };
  const spoil = (value) => {
    const key = pick(Object.keys(value));
    if (value[key] && typeof value[key] === "object" && pick([true, true, false])) spoil(value[key]);
    else value[key] = pick([null, 1.5, -1, "", "..", [], [null], {}, true, undefined]);
  };
  for (let run = 0; run < 6; run++) {
    const front = editing((one, request) => (run % 2 === 1 || !isProfile(request)) && spoil(one));
    expect((await checkThrough(front, { complete: true, product: "tea" })).report.ok).toBe(false);
  }
});
