import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import {
  appendPointer,
  bundle,
  listFiles,
  loadSchemas,
  Projection,
  parseFile,
  RESPONSE,
  valueAtPointer,
} from "@ucp/core";
import { sampleOf } from "@ucp/core/sample";
import { lint } from "@ucp/lint";
import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { describe, expect, onTestFinished, test } from "vitest";
import { corpusPath, referenceDates, referenceSource } from "./support/corpus.js";

async function errorsIn(folder, options = {}) {
  const { findings } = await lint(folder, options);
  return findings
    .filter(({ severity }) => severity === "error")
    .map(({ code, place }) => `${code} ${relative(folder, place.file)}#${place.pointer ?? ""}`);
}

function plainAjv() {
  return addFormats.default(new Ajv2020({ strict: false, logger: false }));
}

const DEAD_BRANCHES = {
  "2026-01-11": ["schemas/shopping/types/payment_credential.json#"],
  "2026-08-22": ["services/payment-actions/embedded.openrpc.json#/methods/0/result/schema"],
};

describe.each(referenceDates())("UCP %s", (date) => {
  const source = referenceSource(date);
  const unions = DEAD_BRANCHES[date] ?? [];

  test("has only the errors that Ajv bears out", async () => {
    const rules = [{ rule: "invalid-openrpc", level: "error", reason: "Every rule is under test." }];
    expect(await errorsIn(source, { rules })).toEqual(unions.map((key) => `dead-branch ${key}/oneOf/1`));
    const { lookup } = new Projection(loadSchemas({ source }), RESPONSE);
    for (const key of unions) {
      const value = sampleOf(lookup(`${key}/oneOf/1`), lookup);
      const verdict = (at) => plainAjv().validate(bundle(lookup(at), lookup), value);
      expect([verdict(`${key}/oneOf/1`), verdict(key)]).toEqual([true, false]);
    }
  });

  test("is clean under ucp-schema's rules", async () => {
    expect((await lint(source, { compatible: true })).findings).toEqual([]);
  });
});

const SESSION = "openapi/openapi.agentic_checkout.yaml#/components/schemas/CheckoutSessionWithOrder/allOf/1";
const RESULT = "DelegateAuthenticationSessionWithResult/allOf/1/properties/authentication_result";
const ACP_FAULTS = {
  "2026-01-30": [
    // The key "fulfillment_groups" is written twice.
    "E001 json-schema/schema.agentic_checkout.json#",
    `contradiction ${SESSION}`,
    `closed-base ${SESSION}/properties/order`,
  ],
  "2026-04-17": [
    `closed-base json-schema/schema.delegate_authentication.json#/$defs/${RESULT}`,
    `contradiction ${SESSION}`,
    `closed-base ${SESSION}/properties/order`,
    `closed-base openapi/openapi.delegate_authentication.yaml#/components/schemas/${RESULT}`,
  ],
};

/** The examples that Ajv refuses when it is given the files as they are. */
function refusedExamples(folder) {
  const ajv = plainAjv();
  const documents = listFiles(folder).flatMap((file) => {
    const parsed = parseFile(file);
    const content = parsed.ok ? parsed : parsed.recovered;
    return content ? [{ file, value: content.value, url: pathToFileURL(file).href }] : [];
  });
  // Ajv refuses OpenAPI 3.0's `nullable` without `type`, and would honour it beside one.
  const plain = (value) =>
    JSON.parse(JSON.stringify(value, (key, member) => (key === "nullable" ? undefined : member)));
  for (const { value, url } of documents) ajv.addSchema({ ...plain(value), $id: url });
  return documents.flatMap(({ file, value, url }) =>
    examplesIn(value)
      .filter(([schema, at]) => !ajv.validate(`${url}#${encodeURI(schema)}`, valueAtPointer(value, at)))
      .map(([, at]) => `E008 ${relative(folder, file)}#${at}`),
  );
}

/** Pointers to each example and to the schema that it must satisfy. */
function examplesIn(value, pointer = "") {
  if (typeof value !== "object" || value === null) return [];
  const schema = "schema" in value ? `${pointer}/schema` : pointer;
  return Object.entries(value).flatMap(([key, member]) => {
    const at = appendPointer(pointer, key);
    if (key === "example") return [[schema, at]];
    if (key !== "examples") return examplesIn(member, at);
    if (Array.isArray(member)) return member.map((_, index) => [schema, `${at}/${index}`]);
    return Object.keys(member).map((name) => [schema, appendPointer(at, name, "value")]);
  });
}

test.each(readdirSync(corpusPath("reference", "acp")).filter((name) => /^\d/.test(name)))(
  "ACP %s has its known faults and exactly the examples that Ajv refuses",
  async (date) => {
    const folder = corpusPath("reference", "acp", date, "spec");
    expect((await errorsIn(folder)).sort()).toEqual([...ACP_FAULTS[date], ...refusedExamples(folder)].sort());
  },
);

const ADDITION = "/$defs/dev.ucp.shopping.checkout/allOf/1/properties";

test.each([
  ["contradiction", "discount.json", ADDITION, { currency: { type: "integer" } }],
  ["weakened-required", "discount.json", ADDITION, { line_items: { ucp_request: "optional" } }],
  ["incompatible-extensions", "discount.json", ADDITION, { fulfillment: { type: "string" } }],
  ["closed-base", "checkout.json", "", { additionalProperties: false }],
  ["undeclared-required", "types/line_item.json", "", { required: ["quantitty"] }],
  ["unsatisfiable", "types/line_item.json", "/properties/quantity", { maximum: 0 }],
  ["invalid-default", "types/line_item.json", "/properties/quantity", { default: 0 }],
  ["E008", "types/line_item.json", "/properties/totals", { examples: [[{ type: "total", amount: "1" }]] }],
  ["dead-branch", "types/message.json", "/oneOf", { 3: { type: "object" } }],
  ["authority-mismatch", "discount.json", "", { name: "com.example.discount" }],
])("one edit to a release is found as %s", async (code, path, pointer, members) => {
  const folder = mkdtempSync(join(tmpdir(), "ucp-lint-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  cpSync(referenceSource("2026-04-08"), folder, { recursive: true });
  const file = join(folder, "schemas/shopping", path);
  const schema = JSON.parse(readFileSync(file, "utf8"));
  Object.assign(valueAtPointer(schema, pointer), members);
  rmSync(file);
  writeFileSync(file, JSON.stringify(schema));
  expect((await errorsIn(folder)).map((error) => error.split(" ")[0])).toContain(code);
});
