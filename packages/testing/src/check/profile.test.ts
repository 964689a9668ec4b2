import { expect, test } from "vitest";
import { check, createMock } from "../index.js";
import { resultOf } from "./shop.test-util.js";

async function judged(edit) {
  const mock = await createMock({ release: "2026-04-08", url: "https://shop.example" });
  const profile = await (await mock.fetch(`${mock.url}/.well-known/ucp`)).json();
  const served = edit(profile) ?? profile;
  const report = await check(mock.url, { fetch: () => Response.json(served), maxRequests: 1 });
  return { ...resultOf(report, "profile.valid"), notes: report.notes };
}

const invent = (names) => (profile) => {
  for (const name of names)
    profile.ucp.capabilities[`dev.ucp.shopping.${name}`] = profile.ucp.capabilities["dev.ucp.shopping.order"];
};

test("each error of a profile is a finding, and an index is a number", async () => {
  const { findings } = await judged(invent(["gifts", "rentals"]));
  expect(findings.map(({ place }) => place)).toEqual([
    "$.ucp.capabilities['dev.ucp.shopping.gifts'][0]",
    "$.ucp.capabilities['dev.ucp.shopping.rentals'][0]",
  ]);
});

test("another check's failure nearby hides none", async () => {
  const { findings } = await judged(({ ucp }) => {
    const [first, second] = ucp.services["dev.ucp.shopping"];
    first.endpoint = "http://shop.example/ucp";
    second.version = "one";
  });
  expect(findings.map(({ place }) => place)).toContain("$.ucp.services['dev.ucp.shopping'][1].version");
});

test("findings that are left out are counted", async () => {
  const { notes } = await judged(invent(Array.from({ length: 25 }, (_, index) => `thing${index}`)));
  expect(notes).toContain("profile.valid has 25 findings, of which the first 20 are shown.");
});

test("a profile with no wrapper is read in the release that it states", async () => {
  const { findings } = await judged(({ ucp }) => ucp);
  expect(findings).toMatchObject([{ place: "$.ucp", message: expect.stringContaining("(UCP 2026-04-08)") }]);
});

test("a January shop that answers serves the operation, and one that refuses is told why", async () => {
  const version = "2026-01-23";
  const url = "https://shop.example";
  const ucp = {
    version,
    services: { "dev.ucp.shopping": [{ version, transport: "rest", endpoint: url }] },
    capabilities: { "dev.ucp.shopping.checkout": [{ version }] },
  };
  const operations = async (body, status) => {
    const fetch = (to) =>
      to.includes("well-known") ? Response.json({ ucp }) : Response.json(body, { status });
    return resultOf(await check(url, { fetch, product: "tea" }), "response.operations");
  };
  expect((await operations({ ucp, id: "c1", status: "canceled" }, 201)).status).toBe("pass");
  expect((await operations({ code: "missing" }, 400)).message).toContain("Request-Signature");
});
