import { truncateSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { LIMITS } from "@ucp/core";
import { describe, expect, onTestFinished, test } from "vitest";
import {
  CHECKOUT,
  CREATE_REQUEST,
  checkout,
  GIFT,
  GIFT_ENTRY,
  giftSchema,
  profile,
  RELEASE,
} from "../../../core/src/payloads/fixtures.test-util.js";
import { runCli, tempFolder } from "../support/run-cli.test-util.js";

const STR = { type: "string" };
const CREATE = ["--request", "--op", "create"];
const fileOf = (content, name = "a.json") => join(tempFolder({ [name]: content }), name);
const validate = (payload, flags = [], program = "ucpc") =>
  runCli(["validate", fileOf(JSON.stringify(payload, null, 2)), ...flags], { program });

async function errorsOf(payload, flags = []) {
  const { errors = [] } = JSON.parse((await validate(payload, ["--json", ...flags])).stdout);
  return errors.map(({ code, path }) => `${code} ${path}`.trim());
}
const against = (schema, payload, ...flags) =>
  errorsOf(payload, ["--schema", fileOf(schema), ...CREATE, ...flags]);

describe("with no flags", () => {
  test.each([
    [checkout(), `${CHECKOUT} response (UCP ${RELEASE})`],
    [profile({}), "business profile"],
    [
      {
        ucp: { version: RELEASE, status: "error" },
        messages: [{ type: "error", code: "not_found", content: "Gone", severity: "unrecoverable" }],
      },
      "error response",
    ],
    [
      { jsonrpc: "2.0", id: 1, result: { structuredContent: checkout() } },
      `JSON-RPC response holding a ${CHECKOUT}`,
    ],
  ])("says what it took the file for (%#)", async (payload, description) => {
    expect(await validate(payload)).toMatchObject({
      code: 0,
      stdout: expect.stringContaining(description),
      stderr: "",
    });
  });

  test("shows the line and column of a mistake", async () => {
    const { code, stdout } = await runCli(["validate"], {
      stdin: JSON.stringify(checkout({ currency: 5 }), null, 1),
    });
    expect(code).toBe(1);
    expect(stdout).toMatch(/^<stdin>:15:2: error: \/currency: .*\n {2}15 \| {2}"currency": 5,\n/);
  });

  test("names the flag to add for a bare request, and the place of an unknown version", async () => {
    expect(await validate(CREATE_REQUEST)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("--capability"),
    });
    const future = checkout({ ucp: { ...checkout().ucp, version: "2031-01-01" } });
    expect(await validate(future)).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/a\.json:3:5: .*2031-01-01/),
    });
    expect((await validate(future, ["--release", RELEASE])).code).toBe(0);
  });

  test("reports an extension that it cannot check", async () => {
    const payload = checkout({ gift_note: 1 }, GIFT_ENTRY);
    const { stdout, stderr } = await validate(payload, ["--json"]);
    expect(JSON.parse(stdout)).toEqual({ valid: true, unchecked: [GIFT] });
    expect(stderr).toContain("--fetch");
    expect((await validate(payload, ["--deny-unchecked"])).code).toBe(2);
    expect(await errorsOf(payload, ["--extension", fileOf(giftSchema())])).toEqual(["type /gift_note"]);
  });
});

describe("finds the schema", () => {
  const wrong = { ...CREATE_REQUEST, gift_note: 1 };
  const site = () =>
    tempFolder({ "ucp/gift.json": giftSchema(), "agent.json": profile({ [CHECKOUT]: {}, ...GIFT_ENTRY }) });
  const meta = { profile: "https://agent.example/agent.json" };

  test("from --profile", async () => {
    const base = site();
    expect(
      await errorsOf(wrong, [
        "--profile",
        join(base, "agent.json"),
        "--schema-local-base",
        base,
        "-o",
        "create",
      ]),
    ).toEqual(["type /gift_note"]);
  });

  test("from meta.profile", async () => {
    expect(
      await errorsOf({ meta, checkout: wrong }, ["--schema-local-base", site(), "--op", "create"]),
    ).toEqual(["type /checkout/gift_note"]);
  });

  test("of an MCP tool call from its name and profile", async () => {
    const params = { name: "create_checkout", arguments: { meta: { "ucp-agent": meta }, checkout: wrong } };
    const call = { jsonrpc: "2.0", id: 1, method: "tools/call", params };
    expect(await errorsOf(call, ["--schema-local-base", site()])).toEqual([
      "type /params/arguments/checkout/gift_note",
    ]);
    expect((await validate(call)).stderr).toContain("extensions were not checked");
  });

  test("in a container by operation or --def, and never takes its empty root", async () => {
    const container = { type: "object", $defs: { create_request: { required: ["q"] }, other: STR } };
    expect(await against(container, { p: 1 })).toEqual(["required /q"]);
    expect(await against(container, {}, "--def", "other")).toEqual(["type"]);
    expect(await against(container, {}, "--op", "find")).toEqual(["unknown-shape"]);
    expect(await against(container, {}, "--def", "othr")).toEqual(["unknown-definition"]);
  });

  test("apart for two folders with the same file names", async () => {
    for (const [type, errors] of [
      ["string", []],
      ["integer", ["type"]],
    ]) {
      const base = tempFolder({ "b.json": { type } });
      expect(await against({ $ref: "https://example.com/b.json" }, "x", "--schema-local-base", base)).toEqual(
        errors,
      );
    }
  });

  test("at a typed URL on a loopback server, with its neighbours and through a redirect", async () => {
    const pages = { "/s.json": { properties: { a: { $ref: "t.json" } } }, "/t.json": STR };
    const server = createServer(({ url }, response) => {
      if (url === "/moved") response.writeHead(302, { location: "/t.json" }).end();
      else response.writeHead(pages[url] ? 200 : 404).end(JSON.stringify(pages[url]));
    });
    await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
    onTestFinished(() => server.close());
    const at = (path) => ["--schema", `http://127.0.0.1:${server.address().port}${path}`];
    expect(await errorsOf({ a: 1 }, at("/s.json"))).toEqual(["type /a"]);
    expect(await errorsOf(1, at("/moved"))).toEqual(["type"]);
    expect((await validate({}, at("/gone.json"))).code).toBe(3);
    const local = { $ref: at("/t.json")[1] };
    expect(await against(local, 1)).toEqual(["missing-reference"]);
    expect(await against(local, 1, "--fetch")).toEqual(["type"]);
  });
});

describe("verdicts", () => {
  test("an omitted field passes by default, and fails in strict mode despite an open branch", async () => {
    const schema = {
      allOf: [
        { properties: { a: STR, cost: { ucp_request: "omit" } }, additionalProperties: true },
        { properties: { b: STR } },
      ],
    };
    expect(await against(schema, { cost: 1 })).toEqual([]);
    expect(await against(schema, { cost: 1 }, "--strict", "false")).toEqual([]);
    expect(await against(schema, { cost: 1 }, "--strict")).toEqual(["readonly_field_not_allowed /cost"]);
    expect(await against(schema, { a: "1", b: "2" }, "--strict=true")).toEqual([]);
  });

  test("unevaluatedProperties remembers what came through a $ref, whichever branch is taken", async () => {
    const base = {
      $ref: "#/$defs/p",
      $defs: { p: { properties: { id: true } } },
      unevaluatedProperties: false,
    };
    const oneOf = ["a", "b"].map((name) => ({ required: [name], properties: { [name]: true } }));
    expect(await against({ ...base, oneOf }, { id: 1, b: 1 })).toEqual([]);
    expect(
      await against({ ...base, if: { required: ["a"] }, then: { properties: { a: true } } }, { id: 1 }),
    ).toEqual([]);
  });

  test("every contains rule holds, for empty arrays too", async () => {
    const allOf = ["a", "b"].map((value) => ({ contains: { const: value }, maxContains: 1 }));
    expect(await against({ allOf }, ["a"])).toHaveLength(1);
    expect(await against({ allOf }, ["a", "b", "b"])).toHaveLength(1);
    expect(await against({ items: { contains: { const: 1 } } }, [[1], []])).toEqual(["contains /1"]);
  });

  test("a tagged union blames only the chosen branch", async () => {
    const oneOf = [
      ["a", "x"],
      ["b", "y"],
    ].map(([tag, field]) => ({ properties: { k: { const: tag } }, required: ["k", field] }));
    expect(await against({ oneOf }, { k: "a" })).toEqual(["required /x"]);
  });

  test.each(["\\A[a-z]+", "^[a-z\\_]+$"])(
    "the foreign pattern %s is refused with its place",
    async (pattern) => {
      const result = await validate("a", ["--schema", fileOf({ pattern }, "s.json")]);
      expect(result).toMatchObject({
        code: 2,
        stderr: expect.stringMatching(/s\.json:2:3: .*invalid-pattern/),
      });
    },
  );

  test("__proto__ and constructor are ordinary members", async () => {
    const payload = JSON.parse('{"__proto__": 1, "constructor": 1}');
    expect(await against({ properties: {}, required: ["toString"] }, payload, "--strict")).toEqual([
      "required /toString",
      "unknown_field /__proto__",
      "unknown_field /constructor",
    ]);
  });
});

test("no secret is shown, even on the line of another mistake", async () => {
  const credential = { type: "card", token: "tok_hidden", number: 4111111111111111, holder: "Ada Hidden" };
  const payload = { a: 1, credential, copy: JSON.stringify({ token: "hidden" }) };
  const schema = fileOf({ properties: { a: STR, credential: { properties: { number: STR } }, copy: false } });
  const { stdout, stderr } = await runCli(["validate", "--schema", schema], {
    stdin: JSON.stringify(payload),
  });
  expect(stdout).toContain('"token":"**********"');
  expect(stdout + stderr).not.toMatch(/hidden|4111/i);
});

describe("many documents", () => {
  const lines = [checkout(), checkout({ currency: 5 }), checkout({ currency: 6 })].map((one) =>
    JSON.stringify(one),
  );
  const feed = () => fileOf(`${lines.join("\r\n")}\r\n{"id": 1,}\r\n`, "feed (1).jsonl");

  test("JSON Lines get one result a line", async () => {
    const { code, stdout } = await runCli(["validate", feed(), "--json"]);
    expect(code).toBe(1);
    expect(
      stdout
        .trimEnd()
        .split("\n")
        .map((line) => JSON.parse(line)),
    ).toMatchObject([
      { valid: true, errors: [] },
      { valid: false, line: 2, errors: [{ path: "/currency" }] },
      { valid: false, line: 3 },
      { valid: false, errors: [{ message: expect.stringMatching(/:4:9: .*trailing comma/) }] },
    ]);
  });

  test("JSON Lines end with a summary by kind of fault", async () => {
    const { stdout } = await runCli(["validate", feed()]);
    expect(stdout).toMatch(
      /4 documents: 1 valid, 3 invalid\n {2}2 {2}type at \/currency \(first: .*:2\)\n {2}1 {2}invalid-json/,
    );
  });

  test("a bad file does not stop the others, and a bare --strict does not take one", async () => {
    const { code, stdout } = await runCli(["validate", "--strict", "no-such.json", fileOf(checkout())]);
    expect(code).toBe(3);
    expect(stdout).toContain("2 documents: 1 valid, 0 invalid, 1 not judged");
  });

  test("a file past the size limit is refused unread, and an empty feed does not pass", async () => {
    const file = fileOf("");
    truncateSync(file, LIMITS.bytes + 1);
    expect(await runCli(["validate", file])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("128 MiB"),
    });
    expect((await runCli(["validate", fileOf("\n", "a.jsonl")])).code).toBe(2);
  });
});

test.each([
  [["--strict=maybe"]],
  [["--request", "--response"]],
  [["--schema-remote-base", "https://example.com"]],
  [["--release", "2020-01-01"]],
  [["--capability", "chekout"]],
])("%j is a usage error", async (flags) => {
  expect((await validate(checkout(), flags)).code).toBe(2);
});

test("as ucp-schema it needs --op, leaves formats alone and prints that tool's lines", async () => {
  const asUcpSchema = (payload, ...flags) => validate(payload, ["--no-fetch", ...flags], "ucp-schema");
  const badUrl = checkout({ continue_url: "not a url" });
  expect(await errorsOf(badUrl)).toEqual(["format /continue_url"]);
  expect((await asUcpSchema(badUrl)).code).toBe(2);
  expect((await asUcpSchema({}, "--schema", fileOf({ $ref: "gone.json" }), ...CREATE)).code).toBe(3);
  expect(await asUcpSchema(badUrl, "--op", "read")).toEqual({ code: 0, stdout: "Valid\n", stderr: "" });
  expect((await asUcpSchema(badUrl, "--op", "read", "--json")).stdout).toBe('{"valid":true}\n');
  expect(await asUcpSchema(checkout({ id: 1 }), "--op", "read")).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^Validation failed:\n {2}\/id: /),
  });
});
