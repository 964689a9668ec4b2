import { closeSync, openSync, readFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { main } from "@ucp/cli";
import { expect, test } from "vitest";
import { runCli, tempFolder } from "../packages/cli/src/support/run-cli.test-util.js";
import { corpusPath } from "./support/corpus.js";

test("the JSON-RPC messages on Shopify's Checkout MCP page get these findings", async () => {
  const page = readFileSync(corpusPath("background", "shopify-checkout-mcp.txt"), "utf8");
  const messages = [...page.matchAll(/```json (.*?)```/gs)]
    .map(([, text]) => text)
    .filter((text) => text.includes('"jsonrpc"'));
  const findings = [];
  for (const stdin of messages) {
    // Its responses say 2026-01-23 and list fulfillment; its calls say neither.
    const flags = stdin.includes('"ucp":') ? [] : ["--release", "2026-01-23"];
    if (stdin.includes('"method"')) flags.push("--capability", "fulfillment");
    const { errors = [] } = JSON.parse((await runCli(["validate", "--json", ...flags], { stdin })).stdout);
    const inBody = (path) => path.replace(/^\/(result\/structuredContent|params\/arguments)\//, "");
    findings.push(errors.map(({ code, path }) => `${code} ${inBody(path)}`.trim()).sort());
  }
  const missing = (...paths) => paths.map((path) => `required ${path}`);
  expect(findings).toEqual([
    ["enum /params/name"],
    missing("currency", "line_items", "links", "totals", "ucp/payment_handlers"),
    [],
    [],
    [],
    [],
    missing(
      "checkout/fulfillment/methods/0/id",
      "checkout/fulfillment/methods/0/line_item_ids",
      "checkout/id",
    ),
    [],
    ["invalid-json"],
    missing("links", "ucp/payment_handlers"),
    ["format meta/idempotency-key"],
    missing("ucp/payment_handlers"),
    missing("currency", "line_items", "links", "messages/0/code", "messages/0/content", "totals", "ucp"),
    ["invalid-json"],
    [],
  ]);
});

test("an ACP product feed of 200 MB streams, with a progress bar and a summary by kind of fault", async () => {
  const acp = (...parts) => corpusPath("reference", "acp", "2026-04-17", ...parts);
  const examples = JSON.parse(readFileSync(acp("examples", "examples.feed.json"), "utf8"));
  const [product] = examples.get_products_response.products;
  const products = [...Array(997).fill(product), { ...product, id: 7 }, { ...product, variants: undefined }];
  const block = Buffer.from(`${products.map((one) => JSON.stringify(one)).join("\n")}\n{"id": \n`);
  const blocks = Math.ceil(200e6 / block.length);
  const feed = join(tempFolder(), "feed.jsonl");
  const descriptor = openSync(feed, "w");
  for (let written = 0; written < blocks; written++) writeSync(descriptor, block);
  closeSync(descriptor);

  const output = { stdout: "", stderr: "" };
  const schema = acp("spec", "json-schema", "schema.feed.json");
  const code = await main(["validate", feed, "--schema", schema, "--def", "Product"], "ucpc", {
    stdin: Readable.from([]),
    stdout: { write: (text) => (output.stdout += text) },
    stderr: { write: (text) => (output.stderr += text), isTTY: true },
  });
  expect(code).toBe(1);
  expect(output.stderr).toMatch(/\[#+-+\] \d+% {2}\d+ lines/);
  expect(output.stdout).toContain(`${blocks * 1000} documents: ${blocks * 997} valid, ${blocks * 3} invalid`);
  for (const kind of ["type at /id", "required at /variants", "invalid-json"]) {
    expect(output.stdout).toContain(`${blocks}  ${kind} (first: `);
  }
});
