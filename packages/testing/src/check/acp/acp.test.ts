import { expect, test } from "vitest";
import { runCli } from "../../../../cli/src/support/run-cli.test-util.js";
import { check, createMock, startMock } from "../../index.js";
import { ACP_FAULTS } from "../../mock/faults/acp.js";
import { ACP_CHECKS } from "./checks.js";

const AGENT = {
  acp: true,
  product: "teapot",
  complete: true,
  headers: { Authorization: "Bearer mock_api_key" },
  acpSecret: "mock_signing_secret",
};

/** With `limitRate`, just one request is made the third of the scenario rate-limit, so the run waits only once. */
async function checkMock(settings, options) {
  const mock = await createMock({ strict: true, ...settings });
  const sent = [];
  let reads = 0;
  const fetch = async (url, init) => {
    const request = new Request(url, init);
    if (options?.limitRate && /absent/.test(url) && ++reads === 1) {
      request.headers.set("mock-scenario", "rate-limit");
      for (let calls = 0; calls < 2; calls++) await mock.fetch(request.clone());
    }
    const response = await mock.fetch(request);
    sent.push({ url, status: response.status, body: await response.clone().json() });
    return response;
  };
  const report = await check(mock.url, { ...AGENT, fetch, ...options });
  await mock.close();
  return { report, sent };
}

const others = ({ checks }, ...statuses) =>
  checks
    .filter(({ status }) => !statuses.includes(status))
    .map(({ id, status, message }) => `${id} ${status}: ${message}`);

test("the mock passes every check", async () => {
  expect(others((await checkMock({}, { limitRate: true })).report, "pass")).toEqual([]);
});

test("each check has a fault", () => {
  expect(ACP_FAULTS.map((fault) => fault.check).sort()).toEqual(ACP_CHECKS.map(({ id }) => id).sort());
});

test.each(ACP_FAULTS)("$name breaks $check, and nothing else", async ({ name, check: id }) => {
  const { report } = await checkMock({ faults: [name] }, { limitRate: id === "acp.error.rate-limit" });
  expect(others(report, "pass", "skipped")).toEqual([expect.stringMatching(`^${id} `)]);
  expect(JSON.stringify(report)).not.toMatch(/mock_api_key|success_token/);
});

test("without complete nothing is bought, and all that was opened is canceled", async () => {
  const { sent } = await checkMock({ faults: ["acp-any-token", "acp-key-optional"] }, { complete: false });
  const last = new Map(sent.filter(({ body }) => body.id).map(({ body }) => [body.id, body.status]));
  expect([...last.values()]).toEqual(["canceled", "canceled", "canceled"]);
});

test("a wrong key fails the create, and skips what needs a session", async () => {
  const { report } = await checkMock({}, { headers: { authorization: "Bearer guess" } });
  expect(others(report, "pass", "skipped")).toEqual([expect.stringMatching(/^acp.session.create fail.*401/)]);
  expect(report.notes).toEqual([expect.stringContaining("bearer token")]);
});

test("a waiver sets a failure aside", async () => {
  const waivers = [{ check: "acp.session.create", reason: "Our gateway rewrites it." }];
  expect((await checkMock({ faults: ["acp-create-200"] }, { waivers })).report.ok).toBe(true);
});

test("the token is not sent to an origin that the seller names", async () => {
  const asked = [];
  const fetch = (url) => asked.push(url) && Response.json({ api_base_url: "https://other.example/acp" });
  await expect(check("https://shop.example", { ...AGENT, fetch })).rejects.toThrow(/another origin/);
  expect(asked).toEqual(["https://shop.example/.well-known/acp.json"]);
});

test("the command checks a listening mock, and says what it lacks", async () => {
  const mock = await startMock();
  const run = (...flags) => runCli(["check", `${mock.url}/acp/`, "--acp", ...flags]);
  const token = ["-H", "Authorization: Bearer mock_api_key"];
  const results = [
    await run(...token, "--product", "tea", "--complete"),
    await run(...token),
    await run("--product", "tea"),
  ];
  await mock.close();
  expect(results).toMatchObject([
    { code: 0, stdout: expect.stringContaining("18 passed, 0 failed") },
    { code: 2, stderr: expect.stringContaining("--product") },
    { code: 2, stderr: expect.stringContaining("Bearer") },
  ]);
});

test("the page of checks is printed from them", async () => {
  const rows = ACP_CHECKS.map(({ id, level, rule }) => {
    const { name } = ACP_FAULTS.find((fault) => fault.check === id);
    return `| \`${id}\` | ${level === "must" ? "Fails" : "Warns"} | ${rule} | \`${name}\` |`;
  });
  await expect(`<!-- Printed from packages/testing/src/check/acp by \`npx vitest run check/acp -u\`. -->

# The ACP checks

[\`ucpc check --acp\`](../implement/acp.md#testing) judges these rules. To see one broken, start the mock with its fault, as in
\`ucpc mock --fault acp-any-token\`.

| Check | If broken | Rule | Fault |
| --- | --- | --- | --- |
${rows.join("\n")}
`).toMatchFileSnapshot("../../../../../docs/test/acp-checks.md");
});
