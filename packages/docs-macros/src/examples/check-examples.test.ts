import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { load, SHOP, STR } from "../docs.test-util.js";
import { checkExamples } from "./index.js";

const tagged = (kind: string, field: string) => ({
  required: ["kind", field],
  properties: { kind: { const: kind }, [field]: { type: "integer" } },
});
const SCHEMAS = {
  ...SHOP,
  "find.json": {
    $defs: { find_request: { required: ["q"], properties: { q: STR } }, page: { type: "integer" } },
  },
  "list.json": {
    type: "array",
    items: { required: ["id"], properties: { id: STR } },
    contains: { properties: { id: { const: "total" } }, required: ["id"] },
    maxContains: 1,
  },
  "shape.json": { oneOf: [tagged("box", "side"), tagged("ball", "radius")] },
  "rule.json": {
    if: { properties: { kind: { const: "box" } } },
    then: { required: ["side"] },
    not: { required: ["x"] },
  },
  "dots.json": { properties: { v: { type: "integer" }, at: { ...STR, format: "date" } } },
};
const { model } = load(SCHEMAS);
const page = (text: string) => [{ file: "page.md", path: "page.md", text }];
const block = (annotation: string, body: string) =>
  `<!-- ucp:example ${annotation} -->\n\`\`\`json\n${body}\n\`\`\`\n`;
const check = (annotation: string, body: string, options = {}) =>
  checkExamples(page(block(annotation, body)), model, options)[0];

describe("each form passes when right and fails when broken", () => {
  const item = '{"id": "a", "price": 1}';
  test.each([
    ["plain", "schema=shop/types/item", item, '{"id": "a", "price": -1}'],
    ["operation", "schema=shop/basket op=create direction=request", '{"items": []}', '{"note": ""}'],
    ["comments", "schema=item", '{"id": "a//b\\\\", // one\n"price": 1}', '{"id": "a" // , "price": 1\n}'],
    ["no block comments", "schema=item", item, `/* c */ ${item}`],
    ["no trailing comma", "schema=item", item, '{"id": "a", "price": 1,}'],
    [
      "request envelope",
      "schema=item",
      `POST /x HTTP/1.1\nHost: h\n\n${item}`,
      'POST /x HTTP/1.1\n\n{"id": 1, "price": 1}',
    ],
    ["response envelope", "schema=item", "HTTP/1.1 204 No Content", 'HTTP/1.1 200 OK\r\n\r\n{"id": "a"}'],
    ["version", "schema=dots", '{"at": "{{ ucp_version }}"}', '{"at": "{{ other }}"}'],
    ["elided value", "schema=item", '{"id": "a", "price": "..."}', '{"id": "..."}'],
    ["escaped dots are data", "schema=dots", '{"v": "..."}', '{"v": "\\u002e.."}'],
    ["elided array", "schema=basket", '{"id": "a", "items": [ ... ]}', '{"id": [ ... ], "items": []}'],
    [
      "elided object",
      "schema=basket",
      '{"id": "a", "items": [{ ... }, {"...": "..."}]}',
      '{"id": "a", "items": { ... }}',
    ],
    [
      "partly elided array",
      "schema=list",
      '[{"id": "a"}, "..."]',
      '[{"id": "total"}, "...", {"id": "total"}]',
    ],
    ["elided item that may match", "schema=list", '[{"id": "..."}]', '[{"id": "a", "n": "..."}]'],
    ["elided tag", "schema=shape", '{"kind": "...", "radius": 1}', '{"kind": "...", "radius": "1"}'],
    ["elided condition", "schema=rule", '{"kind": "..."}', '{"kind": "box", "n": "..."}'],
    ["elision under not", "schema=rule", '{"kind": "a", "y": "..."}', '{"kind": "a", "x": "..."}'],
    ["extract", "schema=item extract=$.r[0]", `{"r": [${item}]}`, '{"r": [{"id": "a"}]}'],
    ["target", "schema=basket target=$.items[1]", item, '{"id": "a"}'],
    ["extract and target", "schema=basket extract=$.n target=$.note", '{"n": "a"}', '{"n": 1}'],
    ["def", "schema=find def=page", "1", '"1"'],
    ["container", "schema=find op=find direction=request", '{"q": "a"}', '{"r": "a"}'],
    ["empty body", "schema=basket op=cancel direction=request", "{}", "[]"],
  ])("%s", (_, annotation, right, broken) => {
    expect(check(annotation, right)).toMatchObject({ status: "passed", diagnostics: [] });
    expect(check(annotation, broken)?.status).toBe("failed");
  });
});

test("an elision does not shift the path or the line of an issue", () => {
  expect(check("schema=list", '[\n  "...",\n  {"id": 5}\n]')?.diagnostics).toMatchObject([
    { message: expect.stringContaining("$[1].id"), place: { file: "page.md", line: 5 } },
  ]);
});

test("eliding any part of a valid example leaves it valid", () => {
  const valid = {
    id: "a",
    items: [
      { id: "b", price: 1 },
      { id: "c", price: 2 },
    ],
    note: "n",
  };
  const holds = (choices: boolean[]) => {
    const text = JSON.stringify(valid, (key, value) => (key !== "" && choices.pop() ? "..." : value));
    expect(check("schema=basket", text)?.status).toBe("passed");
  };
  fc.assert(fc.property(fc.array(fc.boolean(), { minLength: 9 }), holds), { seed: 3 });
});

test("the scaffold of the example's own operation is used", () => {
  const scaffolds = new Map([
    ["shop_basket_request_update", { items: [] }],
    ["shop_basket_request", { id: "a", items: [] }],
  ]);
  const status = (op: string) =>
    check(`schema=shop/basket direction=request op=${op} target=$.note`, '"n"', { scaffolds })?.status;
  expect([status("complete"), status("update")]).toEqual(["passed", "failed"]);
});

test("a target that the schema does not declare is reported", () => {
  expect(check("schema=basket target=$.loyalty", "1")?.diagnostics).toMatchObject([
    { code: "unchecked-target" },
  ]);
});

test.each([
  ["shema=basket", '"schema"'],
  ["schema=shop/baskt", '"shop/basket"'],
  ["schema=basket op=craete", '"create"'],
  ["schema=basket direction=req", "request"],
  ["schema=find op=find", '"find_request"'],
  ["schema=find def=pages", '"page"'],
  ["schema=basket target=$.itms", '"items"'],
  ["schema=basket extract=$.gone", "extract"],
  ["schema=basket extract=items", "$.items"],
  ["op=read", "schema=PATH"],
  ["skip", "reason="],
])("the annotation %s is an error", (annotation, remedy) => {
  expect(check(annotation, '{"id": "a"}')).toMatchObject({
    status: "error",
    diagnostics: [{ place: { line: 2 }, remedy: expect.stringContaining(remedy) }],
  });
});

test("annotations belong to the JSON fence right below them", () => {
  const skip = '<!-- ucp:example skip reason="why" -->\n';
  const fence = "```json\n{}\n```\n";
  const statuses = (text: string) => checkExamples(page(text), model).map(({ status }) => status);
  expect(statuses(`${skip}\n  ${fence}`)).toEqual(["skipped"]);
  expect(statuses(fence)).toEqual(["error"]);
  expect(statuses(skip + skip + fence)).toEqual(["error"]);
  expect(statuses("<!-- ucp:example schema=item -->\nText.\n")).toEqual(["error"]);
  expect(statuses(`\`\`\`\`md\n${skip}${fence}\`\`\`\`\n`)).toEqual([]);
});

test("an example in a block quote is checked if it is annotated", () => {
  const quoted = (text) => `${text.trimEnd().replace(/^/gm, "> ")}\n\n`;
  const text = [
    block("schema=item", 'HTTP/1.1 200 OK\n\n{"id": "a",\n"price": 1}'),
    block("schema=item", '{"id": "a",\n"price": -1}'),
    "```json\n{}\n```",
  ];
  expect(checkExamples(page(text.map(quoted).join("")), model)).toMatchObject([
    { status: "passed" },
    { status: "failed", diagnostics: [{ place: { line: 12, column: 3 } }] },
  ]);
});

test("a fence with attributes is an example only if it is annotated", () => {
  const fence = '```json title="A basket"\n{ "id": 1 }\n```\n';
  const text = `${fence}\n<!-- ucp:example schema=basket -->\n${fence}`;
  const results = checkExamples([{ file: "p.md", path: "p.md", text }], load(SHOP).model);
  expect(results.map(({ status }) => status)).toEqual(["failed"]);
});
