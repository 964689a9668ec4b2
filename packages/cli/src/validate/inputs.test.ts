import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { runCli, tempFolder } from "../support/run-cli.test-util.js";

const SCHEMA = { type: "object", properties: { n: { type: "integer" } } };

function validate(name, content, ...flags) {
  const folder = tempFolder({ [name]: content, "s.json": SCHEMA });
  return runCli(["validate", join(folder, name), "--schema", join(folder, "s.json"), ...flags]);
}

const HEADERS = "HTTP/1.1 301 Moved\r\nLocation: /b\r\n\r\nHTTP/2 200\r\nset-cookie: HUSH\r\n\r\n";

test.each([
  ["gzip", "a.json.gz", gzipSync('{\n"n":"x"}'), ":2:1"],
  ["gzip under any name", "a.json", gzipSync('{\n"n":"x"}'), ":2:1"],
  ["gzipped lines", "a.jsonl.gz", gzipSync('{}\n\n{"n":"x"}'), ":3:2"],
  ["curl -iL", "a.txt", `${HEADERS}{\n "n":"x"}`, ":8:2"],
  ["curl -i saved by PowerShell", "a.txt", Buffer.from(`\ufeff${HEADERS}{"n":"x"}`, "utf16le"), ":7:2"],
  [
    "curl -i of a gzipped body",
    "a.txt",
    Buffer.concat([Buffer.from(HEADERS), gzipSync('{"n":"x"}')]),
    ":7:2",
  ],
  [
    "an event stream",
    "a.txt",
    ': hi\n\nevent: endpoint\ndata: /m\n\nid: 1\ndata: {\ndata: "n":"x"}\n\ndata: [DONE]\n',
    ":8:7",
  ],
  ["curl -i of an event stream", "a.txt", `${HEADERS}data: {}\r\n\r\ndata:{"n":"x"}`, ":9:7"],
])("%s is read, and a place is the file's own", async (_, name, content, place) => {
  const { code, stdout, stderr } = await validate(name, content);
  expect(code).toBe(1);
  expect(stdout.match(/^.*: error: .*$/gm)).toEqual([expect.stringContaining(`${name}${place}: error: /n:`)]);
  expect(stdout + stderr).not.toContain("HUSH");
});

test.each([
  ["cut short", gzipSync('{"n":1}').subarray(0, 20)],
  ["(HTTP/2 204) has no body", "HTTP/2 204\r\na: b\r\n\r\n"],
  ["after any Retry-After", "HTTP/1.1 429 Too Many Requests\r\n\r\n"],
  ["the status is the whole answer", "HTTP/2 401\r\n\r\n"],
  ["curl -L", "HTTP/2 302\r\n\r\n"],
  ["xlsx", "PK\x03\x04...."],
  ["Zstandard", Buffer.from([0x28, 0xb5, 0x2f, 0xfd, 0])],
  ["XML", "<?xml version='1.0'?><rss/>"],
  ["YAML", "name: a\nn: 1\n"],
  ["curl -v", "*   Trying 127.0.0.1:80...\n"],
])("what cannot be read is named: %s", async (words, content) => {
  expect(await validate("a.json", content)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(words),
  });
});

describe("what the schemas let through", () => {
  const totals = (total) => [
    { type: "subtotal", amount: 7 },
    { type: "total", amount: total },
  ];
  const ucp = { version: "2026-04-08", payment_handlers: {} };
  const checkout = {
    ucp,
    id: "c",
    status: "incomplete",
    currency: "EUR",
    line_items: [],
    links: [],
    totals: totals(7),
  };
  const run = (payload, ...flags) => runCli(["validate", ...flags], { stdin: JSON.stringify(payload) });
  const capabilities = { "dev.ucp.shopping.checkout": [{ version: ucp.version }] };

  test.each([
    ["/totals", { ...checkout, totals: totals(8) }],
    ["dev.ucp.shopping.fulfillment", { ...checkout, fulfillment: 5 }],
    ["/buyer/consent", { ...checkout, buyer: { consent: {} } }],
    [
      "/result/totals",
      { jsonrpc: "2.0", id: 1, result: { ...checkout, ucp: { ...ucp, capabilities }, totals: totals(8) } },
    ],
  ])("is a warning, or with a flag an error: %s", async (words, payload) => {
    expect(await run(payload)).toMatchObject({
      code: 0,
      stderr: expect.stringContaining(words),
      stdout: expect.stringContaining("1 warning"),
    });
    expect(await run(payload, "--enforce-rules")).toMatchObject({
      code: 1,
      stdout: expect.stringContaining(words),
    });
  });

  test("leaves a vendor's own field alone", async () => {
    expect(await run({ ...checkout, gift_note: "a" }, "--enforce-rules")).toMatchObject({
      code: 0,
      stderr: "",
    });
  });
});

test("threads print what one thread prints, in its order", () => {
  const line = (n) =>
    n % 997 === 0 ? "{" : JSON.stringify({ n: n % 101 === 0 ? `#${n}` : n, pad: "é".repeat(60) });
  const cwd = tempFolder({
    "s.json": SCHEMA,
    "a.jsonl": Array.from({ length: 200_000 }, (_, n) => line(n)).join("\n"),
  });
  const ucpc = fileURLToPath(new URL("../../bin/ucpc.js", import.meta.url));
  const [one, three] = ["1", "3"].map((threads) =>
    spawnSync(
      process.execPath,
      [ucpc, "validate", "a.jsonl", "--schema", "s.json", "--json", "--threads", threads],
      { cwd, encoding: "utf8", maxBuffer: 1e8 },
    ),
  );
  expect(three.status).toBe(1);
  expect(JSON.parse(three.stdout.split("\n")[101 * 1980])).toMatchObject({ line: 101 * 1980 + 1 });
  expect(three.stdout === one.stdout).toBe(true);
});

test("each line is judged by its own declaration and fields", async () => {
  const ucp = (names) => ({
    version: "2026-04-08",
    payment_handlers: {},
    capabilities: Object.fromEntries(
      names.map((name) => [`dev.ucp.shopping.${name}`, [{ version: "2026-04-08" }]]),
    ),
  });
  const totals = ["subtotal", "total"].map((type) => ({ type, amount: 0 }));
  const body = {
    id: "c",
    status: "incomplete",
    currency: "EUR",
    line_items: [],
    links: [],
    totals,
    discounts: 5,
  };
  const stdin = [["checkout"], ["checkout", "discount"], ["checkout"]]
    .map((names) => JSON.stringify({ ucp: ucp(names), ...body }))
    .join("\n");
  const { stdout } = await runCli(["validate", "--json"], { stdin });
  expect(stdout.match(/(?<="valid":)\w+/g)).toEqual(["true", "false", "true"]);
});
