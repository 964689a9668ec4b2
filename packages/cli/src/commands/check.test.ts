import { join } from "node:path";
import { startMock } from "@ucp/testing";
import { expect, onTestFinished, test } from "vitest";
import { runCli, tempFolder } from "../support/run-cli.test-util.js";

async function mockAt(faults) {
  const mock = await startMock({ release: "2026-04-08", port: 0, faults });
  onTestFinished(mock.close);
  return mock.url;
}

test("a failure has its rule, page, place and request, and a waiver lifts it", async () => {
  const url = await mockAt(["total-omits-tax"]);
  const { code, stdout } = await runCli(["check", url, "-H", "Authorization: Bearer hunter22"]);
  expect(code).toBe(1);
  expect(stdout).toMatch(
    /FAIL {2}response.rules: .*\n +https:\/\/ucp.dev\/.*\n.*at \$\.totals\[\d\]\.amount: The total is.*\n +curl -X POST .*authorization: \*\*\*/,
  );
  expect(stdout).not.toContain("hunter22");

  const folder = tempFolder({
    "c.json": { check: { waivers: [{ check: "response.rules", reason: "Tax is due later." }] } },
  });
  const waived = await runCli(["check", url, "--config", join(folder, "c.json"), "--format", "json"]);
  expect(waived.code).toBe(0);
  expect(JSON.parse(waived.stdout).checks).toContainEqual(
    expect.objectContaining({
      id: "response.rules",
      status: "skipped",
      message: "Waived: Tax is due later.",
    }),
  );
});

test("a warning fails only a strict run", async () => {
  const url = await mockAt(["no-continue-url"]);
  expect([(await runCli(["check", url])).code, (await runCli(["check", url, "--strict"])).code]).toEqual([
    0, 1,
  ]);
});

test("a business's words stay text in every format", async () => {
  const text = JSON.stringify({ ucp: { version: "<b>&\u001b`|" } });
  const entries = [
    {
      request: { method: "GET", url: "https://shop.example/.well-known/ucp" },
      response: { status: 200, headers: [{ name: "content-type", value: "<b>" }], content: { text } },
    },
  ];
  const file = join(tempFolder({ "a.har": { log: { entries } } }), "a.har");
  const [junit, markdown, plain] = await Promise.all(
    ["junit", "markdown", "text"].map(
      async (format) => (await runCli(["check", file, "--format", format])).stdout,
    ),
  );
  expect(junit).toMatch(/<testcase classname="ucp.business" name="profile.valid"><failure message=/);
  expect(junit).toContain("&#60;b&#62;");
  expect(markdown).toContain("\\<b\\>");
  expect(junit + markdown).not.toContain("<b>");
  expect(junit + markdown + plain).not.toContain("\u001b");
});

test.each([
  [["shop.example"], 2, "with its scheme"],
  [["absent.har"], 3, "does not exist"],
  [["https://shop.example", "-H", "hunter22"], 2, "Header 1 is not"],
  [["https://me:hunter22@shop.example"], 2, "--header"],
])("%j is refused", async (args, code, words) => {
  const result = await runCli(["check", ...args]);
  expect(result).toMatchObject({ code, stdout: "", stderr: expect.stringContaining(words) });
  expect(result.stderr).not.toContain("hunter22");
});

test("a business that has stopped is a network error", async () => {
  const mock = await startMock({ port: 0 });
  await mock.close();
  expect((await runCli(["check", mock.url])).code).toBe(3);
});

test("a run that is cut short says so in every format, and never exits 0", async () => {
  const args = ["check", await mockAt([]), "--max-requests", "3"];
  const why = "The limit of 3 requests was reached";
  const signs = {
    text: "did not finish",
    markdown: "did not finish",
    json: `"unfinished": "${why}`,
    junit: 'errors="1"',
  };
  for (const [format, sign] of Object.entries(signs)) {
    expect(await runCli([...args, "--format", format])).toMatchObject({
      code: 3,
      stdout: expect.stringContaining(sign),
    });
  }
  const acp = await runCli([
    ...args,
    "--acp",
    "--product",
    "tea",
    "-H",
    "Authorization: Bearer mock_api_key",
  ]);
  expect(acp).toMatchObject({ code: 3, stdout: expect.stringContaining(`did not finish. ${why}`) });
});
