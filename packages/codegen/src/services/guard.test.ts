import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { generateTravel } from "./travel.test-util.js";

const { rest, seats } = await generateTravel();
const HEADERS = { "Request-Id": "6f1c1a52-0c55-4c1e-9b0b-5a1f0e7d2c11", "Content-Type": "application/json" };
const post = (body, headers = {}) =>
  new Request("https://travel.example/v1/trips", {
    method: "POST",
    headers: { ...HEADERS, ...headers },
    body,
    duplex: "half",
  });

async function refusalOf(guarded) {
  const { response } = await guarded;
  return { status: response.status, ...(await response.json()) };
}

test("the raw body is a plain array over a buffer of its own, however it arrives", async () => {
  const bytes = new TextEncoder().encode('  {"to":"Oslo"}');
  const whole = bytes.slice(2);
  for (const chunks of [
    [whole],
    [bytes.subarray(2)],
    [Buffer.from(whole)],
    [whole.slice(0, 5), whole.slice(5)],
  ]) {
    const { rawBody } = await rest.guard("create_trip", post(ReadableStream.from(chunks)));
    expect(rawBody).toStrictEqual(whole);
    expect(rawBody.buffer.byteLength).toBe(whole.length);
  }
});

test("a body that ends inside a character leaves nothing behind for the next one", async () => {
  expect((await rest.guard("create_trip", post(Uint8Array.of(0x22, 0xe2, 0x82)))).issues).toMatchObject([
    { code: "invalid_json" },
  ]);
  for (const body of ['{"to":"Oslo"}', '\ufeff{"to":"Oslo"}', '\ufeff{"to":"Oslo"}'])
    expect((await rest.guard("create_trip", post(body))).ok).toBe(true);
});

test("one schema is read as a request in the body and as a response in the answer", async () => {
  const guarded = await rest.guard("create_trip", post('{"to":"Oslo"}'));
  expect(guarded).toMatchObject({
    ok: true,
    value: { body: { to: "Oslo" }, headers: { "request-id": HEADERS["Request-Id"] } },
  });
  expect(new TextDecoder().decode(guarded.rawBody)).toBe('{"to":"Oslo"}');
  expect(rest.validateResponse("create_trip", { status: 201, body: { to: "Oslo" } }).issues).toMatchObject([
    { path: ["body", "id"], code: "required" },
  ]);
});

test("decodes the path, the query and cookies", async () => {
  const request = new Request("https://travel.example/v1/trips/a%2Fb?legs=1&legs=2&full=true&x=1", {
    headers: { cookie: "a=1; session=s=1" },
  });
  expect((await rest.guard("get_trip", request)).value).toEqual({
    path: { id: "a/b" },
    query: { legs: [1, 2], full: true },
    headers: {},
    cookies: { session: "s=1" },
  });
});

test.each(["legs=x", "legs=", "legs=1e999", "full=1", "full=true&full=false"])(
  "refuses the query %s",
  async (query) => {
    const refusal = await refusalOf(
      rest.guard("get_trip", new Request(`https://travel.example/trips/1?${query}`)),
    );
    expect(refusal).toMatchObject({
      status: 400,
      messages: [{ content: expect.stringMatching(/^Query parameter/) }],
    });
  },
);

describe("refuses", () => {
  const broken = new ReadableStream({ pull: (controller) => controller.error(new Error("gone")) });
  test.each([
    ["no body", post(undefined), 400, { code: "missing", path: "$" }],
    ["a wrong field", post('{"to":1}'), 400, { code: "invalid", path: "$.to" }],
    [
      "a wrong header",
      post('{"to":""}', { "Request-Id": "1" }),
      400,
      { content: expect.stringContaining('"request-id"') },
    ],
    [
      "broken JSON, without repeating it",
      post('{"card":"4242'),
      400,
      { code: "invalid_json", content: expect.not.stringContaining("4242") },
    ],
    ["broken UTF-8", post(new Uint8Array([0x22, 0xff, 0x22])), 400, { code: "invalid_json" }],
    ["a body that breaks off", post(broken), 400, { code: "incomplete_body" }],
    ["another media type", post("{}", { "Content-Type": "text/plain" }), 415, {}],
    ["a compressed body", post("{}", { "Content-Encoding": "gzip" }), 415, {}],
  ])("%s", async (_, request, status, message) => {
    expect(await refusalOf(rest.guard("create_trip", request))).toMatchObject({
      status,
      ucp: { version: "2027-01-01", status: "error" },
      messages: [{ type: "error", ...message }],
    });
  });
});

test("the cap is exact, and stops an endless body whatever length it claims", async () => {
  const within = (maxBodyBytes) => rest.guard("create_trip", post('{"to":"é"}'), { maxBodyBytes });
  expect([(await within(11)).ok, (await within(10)).response.status]).toEqual([true, 413]);
  let cancelled = false;
  const endless = new ReadableStream({
    pull: (controller) => controller.enqueue(new Uint8Array(65_536)),
    cancel: () => {
      cancelled = true;
    },
  });
  const { response } = await rest.guard("create_trip", post(endless, { "Content-Length": "2" }));
  expect([response.status, cancelled]).toEqual([413, true]);
});

test("answers any body with input or a response", async () => {
  const bodies = fc.oneof(fc.json(), fc.string(), fc.uint8Array());
  const answers = fc.asyncProperty(bodies, async (body) => {
    const guarded = await rest.guard("create_trip", post(body));
    return guarded.ok ? typeof guarded.value.body.to === "string" : guarded.response.status === 400;
  });
  await fc.assert(answers, { seed: 5, numRuns: 200 });
});

test("a mistake in the calling program throws", async () => {
  const read = post("{}");
  await read.text();
  await expect(rest.guard("create_trip", read)).rejects.toThrow("already read");
  await expect(rest.guard("create_trips", post("{}"))).rejects.toThrow("There are: create_trip");
  await expect(rest.guard("create_trip", post("{}"), { maxBodyBytes: Number.NaN })).rejects.toThrow(
    RangeError,
  );
});

test("an extension applies to bodies, and inside an inline response", async () => {
  const trip = { id: "1", to: "Oslo", seat: "aisle" };
  const verdictsOf = (service) => [
    service.validateRequest("create_trip", { headers: HEADERS, body: trip }).ok,
    service.validateResponse("get_trip", { status: 200, body: { trip } }).ok,
  ];
  expect([verdictsOf(rest), verdictsOf(rest.with(seats))]).toEqual([
    [true, true],
    [false, false],
  ]);
});

test("a response's status falls back to its range", () => {
  const body = { ucp: { status: "error" } };
  const verdictOn = (status, sent) => rest.validateResponse("create_trip", { status, body: sent }).ok;
  expect([verdictOn(404, body), verdictOn(404, {}), verdictOn(302, body)]).toEqual([true, false, false]);
});

test.each([
  ["POST", "/v1/trips", "create_trip"],
  ["GET", "/v1/trips/7?full=true", "get_trip"],
  ["GET", "/v1/trips/latest", "__proto__"],
  ["GET", "/v1/trips", undefined],
  ["POST", "/v2/trips", undefined],
  ["POST", "/v1/more/trips", undefined],
])("routes %s %s to %s", (method, url, name) => expect(rest.route({ method, url }, "/v1")).toBe(name));
