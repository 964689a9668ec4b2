import { join } from "node:path";
import { expect, test } from "vitest";
import { runCli, tempFolder } from "../support/run-cli.test-util.js";

const [OLD, NEW] = ["2026-04-08", "2026-08-25"];
const cart = (version, more = {}) => ({
  ucp: { version },
  id: "c1",
  line_items: [{ id: "l1", item: { id: "tea", title: "Tea", price: 5 }, quantity: 1, totals: [] }],
  ...more,
});
const lines = (...values) => values.map((value) => `${JSON.stringify(value)}\n`).join("");
const run = (stdin, ...args) => runCli(["convert", "-", ...args], { stdin });

test("converts a file, and keeps it indented", async () => {
  const file = join(tempFolder({ "cart.json": cart(OLD) }), "cart.json");
  const stdout = `${JSON.stringify(cart(NEW), null, 2)}\n`;
  expect(await runCli(["convert", file, "--to", NEW, "--strict"])).toEqual({ code: 0, stdout, stderr: "" });
});

test("a loss goes to standard error, and fails only with --strict", async () => {
  const input = lines(cart(NEW, { policies: [] }));
  const result = await run(input, "--to", OLD);
  expect(result).toMatchObject({ code: 0, stdout: lines(cart(OLD)) });
  expect(result.stderr).toMatch(/^<stdin>: loss: \$\.policies: .* \[new-members\]\n$/);
  expect(await run(input, "--to", OLD, "--strict")).toEqual({ ...result, code: 1 });
});

test("JSON Lines go on past a refused line, and name it", async () => {
  const signed = cart(OLD, { status: "incomplete", ap2: { merchant_authorization: "a..b" } });
  const result = await run(lines(cart(OLD), signed, cart(NEW)), "--to", NEW);
  expect(result).toMatchObject({ code: 1, stdout: lines(cart(NEW), cart(NEW)) });
  expect(result.stderr).toContain("<stdin>:2: refused: $.ap2.merchant_authorization");
});

test("a request takes its release, operation and id from flags", async () => {
  const result = await run(
    lines({ line_items: [] }),
    "--to",
    OLD,
    "--from",
    NEW,
    "--op",
    "update_cart",
    "--id",
    "c1",
  );
  expect(result).toEqual({ code: 0, stdout: lines({ id: "c1", line_items: [] }), stderr: "" });
});

test("--update prints the update request, in either release", async () => {
  const line_items = [{ id: "l1", item: { id: "tea" }, quantity: 1 }];
  expect((await run(lines(cart(OLD)), "--update")).stdout).toBe(lines({ id: "c1", line_items }));
  expect((await run(lines(cart(OLD)), "--update", "--to", NEW)).stdout).toBe(lines({ line_items }));
});

test.each([
  ["no target", lines(cart(OLD)), [], "--to DATE"],
  ["a January target", lines(cart(OLD)), ["--to", "2026-01-23"], `only ${OLD} and ${NEW}`],
  ["a January payload", lines(cart("2026-01-11")), ["--to", NEW], '"2026-01-11" is not supported'],
  ["a request with no flags", lines({ line_items: [] }), ["--to", NEW], "--from DATE and --op NAME"],
  ["a misspelt operation", "{}", ["--to", NEW, "--op", "create_chekout"], "create_checkout"],
  ["a JSON-RPC message", lines({ jsonrpc: "2.0" }), ["--to", NEW], "JSON-RPC"],
  ["broken JSON", '{"ucp":', ["--to", NEW], "<stdin>:1"],
  [
    "an amount that would be rounded",
    `{"ucp":{"version":"${OLD}"},"n":9007199254740993}`,
    ["--to", NEW],
    "<stdin>:1",
  ],
])("%s exits 2 and prints nothing", async (_, stdin, args, text) => {
  const result = await run(stdin, ...args);
  expect(result).toMatchObject({ code: 2, stdout: "", stderr: expect.stringContaining(text) });
});

test("a missing file exits 3", async () => {
  expect((await runCli(["convert", join(tempFolder(), "none.json"), "--to", NEW])).code).toBe(3);
});
