import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runCli, tempFolder } from "../support/run-cli.test-util.js";

const CART = "dev.ucp.shopping.cart";
const entry = (version, name, more) => [
  { version, schema: `https://ucp.dev/schemas/shopping/${name}.json`, ...more },
];

function profile(version, more = {}) {
  const rest = { version, transport: "rest", endpoint: "https://tea.example/api" };
  const capabilities = { [CART]: entry(version, "cart") };
  return {
    ucp: { version, services: { "dev.ucp.shopping": [rest] }, capabilities, payment_handlers: {}, ...more },
  };
}

const APRIL = "2026-04-08";
const AUGUST = "2026-08-25";
const { payment_handlers, ...withoutHandlers } = profile(APRIL).ucp;
const handlerAt = (version) => ({
  "org.bank.pay": [{ id: "p", version, schema: "https://tea.example/p.json" }],
});
const adding = (name, value) =>
  profile(APRIL, { capabilities: { [CART]: entry(APRIL, "cart"), [name]: value } });

async function answers(document, path = "p.json") {
  const file = join(tempFolder({ [path]: document }), path);
  const results = [];
  for (const args of [
    ["validate"],
    ["lint"],
    ["generate", "--emit", "types", "--out", tempFolder(), "--profile"],
  ]) {
    const { code, stdout, stderr } = await runCli([...args, file]);
    const text = stdout + stderr;
    results.push({ code, text, places: text.match(/:\d+:\d+: (error|warning)/g) ?? [] });
  }
  return results;
}

describe("validate, lint and generate give one answer", () => {
  test.each([
    ["no envelope", profile(APRIL).ucp, /not a UCP profile: it has no "ucp" object/],
    ["a version for an envelope", { ucp: "2", capabilities: ["cart"] }, /not a UCP profile: "ucp" is "2"/],
    ["a misplaced registry", { ucp: withoutHandlers, payment_handlers }, /Move it under "ucp"/],
    [
      "the first release's service",
      profile(APRIL, {
        services: { "dev.ucp.shopping": [{ version: APRIL, mcp: { endpoint: "https://tea.example" } }] },
      }),
      /shape of release 2026-01-11[\s\S]*business profile/,
    ],
    [
      "the first release's list",
      profile(APRIL, { capabilities: [{ name: CART, version: APRIL }] }),
      /shape of release 2026-01-11/,
    ],
    [
      "a name that UCP has only in parts",
      adding("dev.ucp.shopping.catalog", entry(APRIL, "catalog")),
      /catalog\.lookup" or ".*catalog\.search/,
    ],
    [
      "a list of its own beside a fault",
      { ...adding("com.tea.club", [{ version: "soon" }]), partners: [] },
      /soon/,
    ],
    ["a registry that is an array", profile(APRIL, { payment_handlers: [] }), /keyed by reverse-domain name/],
    ["an invented version", profile("2026-03-01"), /UCP has no release 2026-03-01/],
    ["a day that does not exist", adding("com.tea.club", [{ version: "2026-02-30" }]), /not a day/],
    [
      "an extension with no parent",
      adding("dev.ucp.shopping.discount", entry(APRIL, "discount", { extends: "com.tea.club" })),
      /never be active/,
    ],
    [
      "a handler on another's host",
      profile(AUGUST, { payment_handlers: handlerAt(AUGUST) }),
      /authority binding/,
    ],
  ])("on %s", async (_, document, words) => {
    const all = await answers(document);
    expect(all.map(({ code }) => code)).toEqual([1, 1, 2]);
    for (const { text, places } of all) {
      expect(text).toMatch(words);
      expect(places).toEqual([all[0].places[0]]);
    }
  });

  test("on whatever is saved at the well-known path", async () => {
    const all = await answers({ shop: "Tea" }, ".well-known/ucp");
    expect(all.map(({ code, text }) => [code > 0, /not a UCP profile/.test(text)])).toEqual(
      Array(3).fill([true, true]),
    );
  });

  test.each([profile(APRIL), profile(AUGUST), profile(APRIL, { payment_handlers: handlerAt(APRIL) })])(
    "on valid profile %#",
    async (document) => {
      expect((await answers(document)).map(({ code }) => code)).toEqual([0, 0, 0]);
    },
  );
});

test("generate only warns of an absent member, which it does not read", async () => {
  const all = await answers({ ucp: withoutHandlers });
  expect(all.map(({ code }) => code)).toEqual([1, 1, 0]);
  expect(all[2].text).toMatch(/warning: Missing required field "payment_handlers"/);
});

test("another format's services are no profile", async () => {
  const folder = tempFolder({ "compose.json": { version: "3", services: { web: {} } } });
  expect((await runCli(["lint", join(folder, "compose.json"), "--strict"])).code).toBe(0);
});

test("an extension on a parent that it does not extend is a warning, and the parent is still checked", async () => {
  const document = adding("dev.ucp.shopping.fulfillment", entry(APRIL, "fulfillment", { extends: CART }));
  for (const { text } of await answers(document)) expect(text).toMatch(/warning: .* does not extend that/);
  const flags = ["--op", "create", "--profile", join(tempFolder({ "p.json": document }), "p.json")];
  const check = (quantity) =>
    runCli(["validate", ...flags], {
      stdin: JSON.stringify({ line_items: [{ item: { id: "a" }, quantity }] }),
    });
  expect(await check(1)).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/p\.json:\d+:\d+: warning/),
  });
  expect((await check(0)).code).toBe(1);
});

test.each([
  [APRIL, 0],
  [AUGUST, 2],
])("a response of %s with a handler on another's host exits %i", async (version, status) => {
  const ucp = { version, capabilities: { [CART]: [{ version }] }, payment_handlers: handlerAt(version) };
  const totals = ["subtotal", "total"].map((type) => ({ type, amount: 0 }));
  const stdin = JSON.stringify({ ucp, id: "c", currency: "EUR", line_items: [], totals });
  const { code, stdout, stderr } = await runCli(["validate"], { stdin });
  expect([code, stdout + stderr]).toEqual([status, expect.stringContaining("authority binding")]);
});

test.each([
  [
    "An endpoint must be https",
    profile(APRIL, {
      services: {
        "dev.ucp.shopping": [{ version: APRIL, transport: "rest", endpoint: "http://tea.example" }],
      },
    }),
  ],
  ["does not say where its schema is", profile(APRIL, { capabilities: { [CART]: [{ version: APRIL }] } })],
  ['"signing_keys" inside "ucp"', profile(APRIL, { signing_keys: [] })],
])("all three warn: %s", async (words, document) => {
  const all = await answers(document);
  expect(all.map(({ code, text }) => [code, text.includes(words)])).toEqual(Array(3).fill([0, true]));
});
