import { join } from "node:path";
import { DRAFT_2020_12, loadSchemas, shippedFolder, shippedReleases } from "@ucp/core";
import { compileValidator } from "@ucp/core/validate";
import { expect, test } from "vitest";
import { getLanguageService, TextDocument } from "vscode-json-languageservice";
import { schemaFileSchema } from "./schema-file.js";
import { vscodeFiles } from "./vscode.js";

/** VS Code's own JSON service, set up as the editor sets it up from these files. */
function open(name, value, release = "2026-08-25") {
  const files = new Map(vscodeFiles(release).map(({ path, text }) => [`./${path}`, text]));
  const service = getLanguageService({
    schemaRequestService: async (uri) => files.get(`.${new URL(uri).pathname}`),
  });
  const settings = JSON.parse(files.get("./.vscode/settings.json"))["json.schemas"];
  service.configure({
    schemas: settings.map(({ url, ...rest }) => ({ ...rest, uri: new URL(url, "file:///").href })),
  });
  const text = JSON.stringify(value);
  const document = TextDocument.create(`file:///${name}`, "json", 1, text);
  const parsed = service.parseJSONDocument(document);
  return {
    faults: async () =>
      (await service.doValidation(document, parsed)).map(({ range }) => document.getText(range)),
    offers: async (after) =>
      (
        await service.doComplete(document, document.positionAt(text.indexOf(after) + after.length), parsed)
      ).items.map(({ label }) => label),
  };
}

const withField = (field) => ({
  $schema: DRAFT_2020_12,
  $defs: { a: { allOf: [{ properties: { id: field } }] } },
});

test.each([
  [withField({ ucp_request: { create: "omitted" } }), '"omitted"'],
  [
    withField({ ucp_response: { transition: { from: "required", to: "gone", description: "Soon." } } }),
    '"gone"',
  ],
  [{ $schema: DRAFT_2020_12, requires: { protocol: { min: "2026-04-08", maxx: "2026-08-25" } } }, '"maxx"'],
  [{ requires: { capabilities: { "com.example.a": { min: "1.0" } } } }, '"1.0"'],
])("the editor marks the mistake in schema %#", async (schema, marked) => {
  expect(await open("schemas/a.json", schema).faults()).toEqual([marked]);
});

test("the editor offers operations and visibilities", async () => {
  expect(await open("schemas/a.json", withField({ ucp_request: {} })).offers('"ucp_request":{')).toContain(
    "complete",
  );
  expect(await open("schemas/a.json", withField({ ucp_request: "" })).offers('"ucp_request":"')).toContain(
    '"omit"',
  );
});

test.each(shippedReleases())("the editor checks a profile of %s", async (version) => {
  const capabilities = version === "2026-01-11" ? [] : {};
  const profile = (more) => ({ ucp: { version, services: {}, capabilities, payment_handlers: {}, ...more } });
  expect(await open(".well-known/ucp", profile(), version).faults()).toEqual([]);
  expect(await open(".well-known/ucp", profile({ version: "1" }), version).faults()).toEqual(['"1"']);
});

test("every shipped schema passes", () => {
  const schema = schemaFileSchema();
  const { validate } = compileValidator(schema, (ref) => schema.$defs[ref.slice("#/$defs/".length)]);
  const extensions = [join(shippedFolder(), "proposals")];
  const sets = [...shippedReleases().map((release) => loadSchemas({ release })), loadSchemas({ extensions })];
  const documents = sets.flatMap((set) => set.documents).filter(({ kind }) => kind === "schema");
  expect(documents.length).toBeGreaterThan(300);
  expect(
    documents.flatMap(({ file, value }) => validate(value).issues?.map((issue) => [file, issue]) ?? []),
  ).toEqual([]);
});
