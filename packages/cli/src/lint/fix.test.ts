import {
  chmodSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { planFixes } from "@ucp/lint";
import { expect, test } from "vitest";
import { runCli, tempFolder } from "../support/run-cli.test-util.js";
import { writeFixes } from "./fix.js";

/** The file after a fix, which a second run must leave alone. */
async function fixed(name, content) {
  const folder = tempFolder({ [name]: content });
  const { stderr } = await runCli(["lint", folder, "--fix"]);
  expect(stderr).toBe("");
  const once = readFileSync(join(folder, name));
  expect((await runCli(["lint", folder, "--fix"])).stdout).toMatch(/^Nothing has a safe fix/);
  expect(readFileSync(join(folder, name))).toEqual(once);
  return once;
}

const inField = (field) => `{"type": "object", "properties": {"a": ${field}}}`;

test.each([
  ['{"type": "string", "maxLenght": 1.0}', '{"type": "string", "maxLength": 1.0}'],
  ['{"ucp_requset": {"craete": "omitt"}}', '{"ucp_request": {"create": "omit"}}'],
  ['{"type": ["strng", "null"], "read_only": true}', '{"type": ["string", "null"], "readOnly": true}'],
  ['{"propertis": {"b": {"tpye": "string"}}}', '{"properties": {"b": {"type": "string"}}}'],
  ['{"dependencies": {"b": ["c"]}}', '{"dependentRequired": {"b": ["c"]}}'],
  ['{"dependencies": {"b": {"minProperties": 2}}}', '{"dependentSchemas": {"b": {"minProperties": 2}}}'],
  ['{"items": [{}], "additionalItems": false}', '{"prefixItems": [{}], "items": false}'],
  ['{"minimum": 0, "exclusiveMinimum": true}', '{"exclusiveMinimum": 0}'],
  ['{"exclusiveMaximum": false, "maximum": 9}', '{"maximum": 9}'],
  ['{"type": "string", "nullable": true}', '{"type": ["string", "null"]}'],
])("%s becomes %s", async (wrong, right) => {
  expect(String(await fixed("a.json", inField(wrong)))).toBe(inField(right));
});

test.each([
  [
    "a field outside properties",
    '{"type": "object", "note": {"type": "string"}, "item": {"type": "string"}}',
  ],
  ["a word near const", '{"cost": 5}'],
  ["a slip between two keywords", '{"mixLength": 1}'],
  ["a keyword that is already there", '{"maxLength": 2, "maxLenght": 1}'],
  ["a value that the keyword would refuse", '{"maxLenght": "long"}'],
  ["dependencies of both kinds", '{"dependencies": {"b": ["c"], "d": {}}}'],
  ["nullable beside an enum", '{"type": "string", "enum": ["b"], "nullable": true}'],
  ["additionalItems that never applied", '{"items": {}, "additionalItems": false}'],
  ["a member that a reference passes through", '{"$ref": "#/properties/a/defs/b", "defs": {"b": {}}}'],
  ["a file with a repeated key", '{"title": "a", "title": "b", "maxLenght": 1}'],
])("%s is left alone", async (_, field) => {
  expect(String(await fixed("a.json", inField(field)))).toBe(inField(field));
});

test("a file of an earlier draft is marked as 2020-12 once it uses its keywords", async () => {
  const $schema = "http://json-schema.org/draft-07/schema#";
  expect(JSON.parse(await fixed("a.json", { $schema, items: [{}], dependencies: { a: ["b"] } }))).toEqual({
    $schema: "https://json-schema.org/draft/2020-12/schema",
    prefixItems: [{}],
    dependentRequired: { a: ["b"] },
  });
});

test("OpenAPI 3.0 keeps its own spelling", async () => {
  const schemas = { A: { type: "string", nullable: true } };
  const api = { openapi: "3.0.3", info: { title: "A", version: "1" }, paths: {}, components: { schemas } };
  expect(JSON.parse(await fixed("a.json", api))).toEqual(api);
});

const profile = (...lines) =>
  ["{", '\t"ucp": {', '\t\t"version": "2026-04-08",', ...lines, "}", ""].join("\n");
const MISPLACED = profile(
  '\t\t"services": {}',
  "\t},",
  '\t"payment_handlers": {',
  '\t\t"com.example.café": []',
  "\t}",
);
const PLACED = profile(
  '\t\t"services": {},',
  '\t\t"payment_handlers": {',
  '\t\t\t"com.example.café": []',
  "\t\t}",
  "\t}",
);

test.each([
  ["UTF-8", (text) => Buffer.from(text)],
  ["a byte order mark and CRLF", (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`)],
  ["CR", (text) => Buffer.from(text.replaceAll("\n", "\r"))],
  ["one line", (text) => Buffer.from(text.replace(/\s/g, ""))],
  ["UTF-16LE", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["UTF-16BE without a mark", (text) => Buffer.from(text, "utf16le").swap16()],
])("a profile's member is moved, keeping %s", async (_, saved) => {
  expect(await fixed("public/.well-known/ucp", saved(MISPLACED))).toEqual(saved(PLACED));
});

test("an empty list becomes an object as it moves, and a list with entries stays", async () => {
  const ucp = { version: "2026-04-08", services: {} };
  const capabilities = [{ version: "2026-04-08" }];
  expect(JSON.parse(await fixed("profile.json", { payment_handlers: [], ucp, capabilities }))).toEqual({
    ucp: { ...ucp, payment_handlers: {} },
    capabilities,
  });
});

test("YAML keeps its comments, quotes and anchors", async () => {
  const yaml = (...lines) =>
    ["# Sizes", "type: object", "properties:", "  a: &size", ...lines, "  b: *size", ""].join("\r\n");
  const wrong = yaml("    type: string # why", "    nullable: true", "    # why not", "    'maxLenght': 3");
  const right = yaml('    type: [string, "null"] # why', "    # why not", "    'maxLength': 3");
  expect(String(await fixed("a.yaml", wrong))).toBe(right);
});

const SLIP = inField('{"ucp_request": "omitt"}');

test("a dry run prints the edits and writes nothing, and each status is that of the files on disk", async () => {
  const folder = tempFolder({ "a.json": SLIP });
  const dry = await runCli(["lint", folder, "--fix", "--dry-run"]);
  expect(dry.code).toBe(1);
  expect(dry.stdout).toMatch(
    /a\.json:1:41: fix: Change "omitt" to "omit"\. \[E004\]\nWould fix 1 finding in 1 file/,
  );
  expect(readFileSync(join(folder, "a.json"), "utf8")).toBe(SLIP);
  const real = await runCli(["lint", folder, "--fix", "--format", "json"]);
  expect([real.code, JSON.parse(real.stdout).errors]).toEqual([0, 0]);
  expect(real.stderr).toContain("Fixed 1 finding");
});

test("a rule that is off repairs nothing", async () => {
  const rules = [{ rule: "E004", level: "off", reason: "Under test." }];
  expect((await planFixes(tempFolder({ "a.json": SLIP }), { rules })).files).toEqual([]);
});

test("a link stays a link, and its target keeps its mode", async () => {
  const target = join(tempFolder({ "a.json": SLIP }), "a.json");
  const link = join(tempFolder(), "a.json");
  chmodSync(target, 0o660);
  symlinkSync(target, link);
  await runCli(["lint", link, "--fix"]);
  expect([lstatSync(link).isSymbolicLink(), statSync(target).mode & 0o777]).toEqual([true, 0o660]);
  expect(readFileSync(target, "utf8")).toContain('"omit"');
});

test("nothing is written if a file changed in the meantime", async () => {
  const folder = tempFolder({ "a.json": SLIP, "b.json": SLIP });
  const plan = await planFixes(folder);
  writeFileSync(join(folder, "b.json"), "{}");
  expect(() => writeFixes(plan)).toThrow(/changed while/);
  expect(readdirSync(folder).map((name) => readFileSync(join(folder, name), "utf8"))).toEqual([SLIP, "{}"]);
});
