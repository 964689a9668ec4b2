import { expect, test } from "vitest";
import { runCli } from "../support/run-cli.test-util.js";

const linesOf = (text) => text.trimEnd().split("\n");

test("prints JSON Lines that validate accepts, each the sample of its own seed", async () => {
  const args = ["sample", "checkout", "--with", "discount,fulfillment"];
  const { stdout } = await runCli([...args, "--seed", "4", "--count", "3"]);
  const lines = linesOf(stdout);
  expect(lines).toHaveLength(3);
  expect((await runCli([...args, "--seed", "6"])).stdout).toBe(`${lines[2]}\n`);
  expect((await runCli(["validate", "-"], { stdin: stdout })).code).toBe(0);
});

test("labels each invalid sample, apart or on its line", async () => {
  const apart = await runCli(["sample", "cart", "--invalid"]);
  const { mistake, payload } = JSON.parse((await runCli(["sample", "cart", "--labels"])).stdout);
  expect(JSON.parse(apart.stdout)).toEqual(payload);
  expect(apart.stderr).toBe(`1: ${mistake.message} (${mistake.code})\n`);
  expect((await runCli(["validate", "-"], { stdin: apart.stdout })).code).toBe(1);
});

test("--set reads JSON, text and nothing", async () => {
  const set = ["line_items[0].quantity=7", "buyer.first_name=A=da", "links="].flatMap((one) => [
    "--set",
    one,
  ]);
  const cart = JSON.parse((await runCli(["sample", "cart", ...set])).stdout);
  expect([cart.line_items[0].quantity, cart.buyer.first_name, cart.links]).toEqual([7, "A=da", undefined]);
});

test.each([[[]], [["Nothing"]], [["cart", "--count", "many"]], [["cart", "--set", "id"]]])(
  "%j is bad usage",
  async (args) => {
    const { code, stdout, stderr } = await runCli(["sample", ...args]);
    expect([code, stdout]).toEqual([2, ""]);
    expect(stderr).not.toContain("internal error");
  },
);
