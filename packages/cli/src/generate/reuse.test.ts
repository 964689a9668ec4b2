import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { rememberOutput, reused } from "@ucp/core/internal/model/reuse";
import { expect, test } from "vitest";
import { tempFolder } from "../support/run-cli.test-util.js";
import { emitOutputs } from "./emit.js";
import { loadInput } from "./input.js";
import { settingsFrom } from "./settings.js";

const id = (name) => `https://example.com/${name}.json`;
const object = (properties, more = {}) => ({ type: "object", properties, ...more });
const money = (more) => object({ amount: { type: "integer", ...more } }, { $id: id("money") });
const tag = (more) => object({ price: { $ref: id("money") }, label: { type: "string", ...more } });
const gift = (properties) => ({
  name: "com.example.gift",
  version: "2026-01-01",
  $defs: { "com.example.note": { allOf: [{ $ref: "note.json" }, object(properties)] } },
});
const service = (scheme) => ({
  openapi: "3.1.0",
  info: { title: "Notes", version: "1" },
  security: [{ key: [] }],
  components: { securitySchemes: { key: { $ref: `${scheme}.json` } } },
  paths: {
    "/notes": {
      post: {
        operationId: "create_note",
        requestBody: { content: { "application/json": { schema: { $ref: "note.json" } } } },
        responses: { 200: { description: "Done." } },
      },
    },
  },
});

const FILES = {
  "note.json": object(
    { id: { type: "string", ucp_request: "omit" }, tag: { $ref: "types/tag.json" } },
    { name: "com.example.note", version: "2026-01-01" },
  ),
  "types/tag.json": tag(),
  "types/money.json": money(),
  "types/tree.json": object({ child: { allOf: [{ $ref: "twig.json" }, { required: ["child"] }] } }),
  "types/twig.json": object({ child: { allOf: [{ $ref: "tree.json" }, { required: ["child"] }] } }),
  "gift.json": gift({ wrap: { type: "boolean" } }),
  "openapi.json": service("scheme"),
  "scheme.json": { type: "apiKey", in: "header", name: "Key" },
};

const EDITS = [
  ["a field of an extension", { "gift.json": gift({ cost: { $ref: "types/money.json" } }) }],
  ["a file two references away", { "types/money.json": money({ minimum: 1, description: "Cents." }) }],
  ["a new file that takes a name", { "tag.json": object({ other: { type: "null" } }) }],
  ["an annotation that splits the views", { "types/tag.json": tag({ ucp_request: "omit" }) }],
  ["a new file that takes an $id", { "cash.json": money({ maximum: 9 }) }],
  ["a file of that $id removed", { "cash.json": undefined }],
  ["a way into a cycle", { "a.json": { allOf: [{ $ref: "types/twig.json" }, { required: ["child"] }] } }],
  ["a file that only the docs read", { "scheme.json": { type: "apiKey", in: "header", name: "Token" } }],
  ["the extension removed", { "gift.json": undefined }],
];

async function loadFrom(source) {
  const settings = await settingsFrom({ source, out: tempFolder({}) });
  const input = await loadInput(settings);
  return { model: input.model, emit: async () => (await emitOutputs(input, settings)).files };
}

test("after each edit, output that reuses the last run's is that of a cold run", async () => {
  const source = tempFolder(FILES);
  let last = await loadFrom(source);
  rememberOutput(last.model);
  let before = await last.emit();
  for (const [name, files] of EDITS) {
    for (const [path, value] of Object.entries(files)) {
      if (value) writeFileSync(join(source, path), JSON.stringify(value));
      else rmSync(join(source, path));
    }
    const next = await loadFrom(source);
    rememberOutput(next.model, last.model);
    const after = await next.emit();
    expect(after, name).toEqual(await (await loadFrom(source)).emit());
    expect(after, name).not.toEqual(before);
    [last, before] = [next, after];
  }
}, 60_000);

test("only what an edit reaches is printed again", async () => {
  const source = tempFolder(FILES);
  const print = ({ model }, text) =>
    [
      { definition: "Money" },
      { definition: "Tag" },
      { documents: ["types/money.json"] },
      { documents: ["note.json"] },
    ].map((piece, index) => reused(model, { id: `${index}`, ...piece }, () => text));
  const first = await loadFrom(source);
  rememberOutput(first.model);
  print(first, "old");
  writeFileSync(join(source, "types/tag.json"), JSON.stringify(tag({ maxLength: 9 })));
  const second = await loadFrom(source);
  rememberOutput(second.model, first.model);
  expect(print(second, "new")).toEqual(["old", "new", "old", "new"]);
});
