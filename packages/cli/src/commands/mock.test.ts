import { Readable } from "node:stream";
import { expect, test, vi } from "vitest";
import { main } from "../index.js";
import { runCli } from "../support/run-cli.test-util.js";

test("serves its release, logs each request, and ends well on Ctrl-C", async () => {
  const printed = { stdout: "", stderr: "" };
  const status = main(["mock", "--port", "0", "--release", "2026-04-08"], "ucpc", {
    stdin: Readable.from([]),
    stdout: { write: (text) => (printed.stdout += text) },
    stderr: { write: (text) => (printed.stderr += text) },
  });
  await vi.waitFor(() => expect(printed.stdout).toMatch(/^http:\/\/127\.0\.0\.1:\d+\n$/), 100_000);
  const profileUrl = `${printed.stdout.trim()}/.well-known/ucp`;
  expect((await (await fetch(profileUrl)).json()).ucp.version).toBe("2026-04-08");
  expect(printed.stderr).toMatch(/^200 GET \/\.well-known\/ucp \d+ ms$/m);
  process.listeners("SIGINT").at(-1)("SIGINT");
  expect(await status).toBe(0);
  await expect(fetch(profileUrl)).rejects.toThrow();
});

test("--list names the scenarios and the faults", async () => {
  expect((await runCli(["mock", "--list"])).stdout).toMatch(/price-change.*Faults.*update-ignored/s);
});

test.each([
  [["--release", "2026-01-11"], 2, "Choose from 2026-08-25, 2026-04-08."],
  [["--scenario", "slow,decline"], 2, 'Did you mean "declined"?'],
  [["--webhook-url", "orders"], 2, "Write a whole URL"],
  [["--catalog", "no-such-catalog.json"], 3, "no-such-catalog.json"],
])("%j is refused", async (args, code, words) => {
  const result = await runCli(["mock", "--port", "0", ...args]);
  expect(result).toEqual({ code, stdout: "", stderr: expect.stringContaining(words) });
});
