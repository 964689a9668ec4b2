import { createServer } from "node:http";
import { join } from "node:path";
import { parseText } from "@ucp/core";
import { describe, expect, onTestFinished, test } from "vitest";
import { runCli, tempFolder } from "../support/run-cli.test-util.js";

const said = ({ stdout, stderr }) => stdout + stderr;
const validate = (payload, schema, ...flags) => {
  const folder = tempFolder({ "p.json": payload, "s.json": schema });
  return runCli(["validate", join(folder, "p.json"), "--schema", join(folder, "s.json"), ...flags]);
};

describe("secrets are not printed", () => {
  test.each([
    ["a security code", { securityCode: "HUSH" }],
    ["a token in a URL", { link: "https://a.example/x?page=2&api_key=HUSH z" }],
    ["a password in a URL", { link: "https://ann:HUSH@a.example/ z" }],
    ["a recorded header", { headers: [{ name: "X-Api-Key", value: "HUSH" }] }],
    ["a bearer token", { link: "bearer HUSH" }],
    ["a private key", { key: { d: "HUSH", kty: "OKP" } }],
    ["JSON in a string", { text: '{"token":"HUSH"}' }],
  ])("%s", async (_, payload) => {
    const schema = { required: ["id"], additionalProperties: { format: "uri" }, properties: { text: true } };
    for (const text of [JSON.stringify(payload), `${JSON.stringify(payload)},`]) {
      const result = await validate(text, schema);
      expect(said(result)).toContain("1 | ");
      expect(said(result)).not.toContain("HUSH");
    }
  });

  test.each(["validate", "lint"])("%s names a profile's private key", async (command) => {
    const keys = [{ d: "HUSH", kid: "a", kty: "OKP", crv: "Ed25519", x: "AA" }];
    const profile = { keys, ucp: { version: "2026-08-25", services: {}, payment_handlers: {} } };
    const result = await runCli([command, join(tempFolder({ "p.json": JSON.stringify(profile) }), "p.json")]);
    expect(result.code).toBe(1);
    expect(said(result)).toContain('"d" is private');
    expect(said(result)).not.toMatch(/HUSH|another form/);
  });

  test("in a page's example", async () => {
    const page =
      '<!-- ucp:example schema=shopping/checkout op=create direction=request -->\n```json\n{"token":"HUSH","line_items":7}\n```\n';
    const result = await runCli(["docs", "check", tempFolder({ "a.md": page })]);
    expect(said(result)).toContain('{"token":"****","line_items":7}');
  });

  test.each(['{"type":"string"}', '{"$ref":"#/$defs/gone"}', "{,"])(
    "in a typed URL that serves %s",
    async (body) => {
      const server = createServer((_, response) => response.end(body));
      await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
      onTestFinished(() => server.close());
      const url = `http://ann:HUSH@127.0.0.1:${server.address().port}/s.json?token=HUSH`;
      for (const flags of [
        ["--schema", url],
        ["--schema", url, "--json"],
        ["--profile", url, "--op", "create"],
      ]) {
        const result = await runCli(["validate", "--verbose", ...flags], { stdin: "{}" });
        expect(said(result)).toContain("/s.json");
        expect(said(result)).not.toContain("HUSH");
      }
    },
  );
});

test("a count that reached the limit says so", async () => {
  expect(said(await validate(Array(300).fill(1), { items: { type: "string" } }))).toContain(
    "has 100 or more errors",
  );
});

test.each([
  [300, "has 100 or more errors"],
  [60, "has 60 errors"],
])("%i empty objects, whose faults merge, are counted", async (length, count) => {
  const schema = { items: { required: ["a", "b", "c"] } };
  expect(said(await validate(Array(length).fill({}), schema))).toContain(count);
});

test("a draft 4 bound is read as meant, with a warning", async () => {
  const schema = { type: "number", minimum: 0, exclusiveMinimum: true, maximum: 5, exclusiveMaximum: false };
  const results = await Promise.all(["0", "5", "6"].map((text) => validate(text, schema)));
  expect(results.map(({ code }) => code)).toEqual([1, 0, 1]);
  expect(results[1].stderr).toContain("[legacy-bound]");
});

test("YAML may end its lines with CR, and a service's version stays text", () => {
  const { value } = parseText("a.yaml", "openapi: 3.1.0\rinfo:\r  version: 2.10\r");
  expect(value).toEqual({ openapi: "3.1.0", info: { version: "2.10" } });
});

test.each([
  ["CR", (page) => page.replaceAll("\n", "\r")],
  ["UTF-16", (page) => Buffer.from(`\ufeff${page}`, "utf16le")],
])("a page is read with %s", async (_, save) => {
  const page =
    '# A\n\n<!-- ucp:example schema=shopping/checkout op=create direction=request -->\n```json\n{"line_items":[]}\n```\n\nMore.\n';
  expect(said(await runCli(["docs", "check", tempFolder({ "a.md": save(page) })]))).toContain(
    "1 passed, 0 failed",
  );
});

describe("a folder of schemas", () => {
  const strays = { "jsconfig.json": '{ /* mine */ "include": [] }', "order.json": { sku: "a", items: [1] } };
  const generate = (files) =>
    runCli(["generate", "--source", tempFolder(files), "--out", tempFolder(), "--emit", "schemas"]);

  test("may hold other files", async () => {
    const result = await generate({ "a.json": { type: "string" }, ...strays });
    expect(result.code).toBe(0);
    expect(result.stderr.match(/passed over/g)).toHaveLength(2);
  });

  test("is linted without them, unless one is a broken schema or is referred to", async () => {
    const lint = (files) => runCli(["lint", tempFolder({ ...strays, ...files })]);
    const result = await lint({ "a.json": { type: "string" } });
    expect([result.code, said(result)]).toEqual([0, expect.stringContaining("2 as plain data")]);
    expect((await lint({ "a.json": { type: "string" }, "b.json": '{"type":"string",}' })).code).toBe(1);
    expect((await lint({ "a.json": { $ref: "jsconfig.json" } })).code).toBe(1);
  });

  test("may not hold a broken schema, or a broken file that one refers to", async () => {
    expect((await generate({ "a.json": { type: "string" }, "b.json": '{"type":"string",}' })).code).toBe(2);
    expect((await generate({ "a.json": { $ref: "jsconfig.json" }, ...strays })).code).toBe(2);
  });

  test.each(["common/size.json", "main/deep/other-name.json"])("answers a $id with %s", async (path) => {
    const $id = "https://a.example/common/size.json";
    const folder = tempFolder({
      "main/a.json": { $id: "https://a.example/main/a.json", $ref: $id },
      [path]: { $id, type: "integer" },
    });
    const run = (stdin) => runCli(["validate", "--schema", join(folder, "main/a.json")], { stdin });
    expect([(await run("1")).code, (await run("1.5")).code]).toEqual([0, 1]);
  });
});
