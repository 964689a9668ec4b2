import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { ListToolsResultSchema } from "@modelcontextprotocol/sdk/types.js";
import { validateOpenRPCDocument } from "@open-rpc/schema-utils-js";
import { Validator } from "@seriousme/openapi-schema-validator";
import { listFiles, releaseFolder, shippedReleases, valueAtPointer } from "@ucp/core";
import { Ajv2020 } from "ajv/dist/2020.js";
import { beforeAll, describe, expect, test } from "vitest";
import { parse } from "yaml";
import { corpusPath, referenceDates, referenceSource } from "./support/corpus.js";
import { servicesGenerator } from "./support/generated-services.js";

const generate = servicesGenerator();
const root = join(import.meta.dirname, "..");
const openapiTypescript = createRequire(join(root, "examples/package.json"))("openapi-typescript");

/** Read straight from the files, apart from the loader under test. */
function declaredIn(folder: string): { operations: string[]; methods: string[] } {
  const texts = listFiles(folder).map((file) => [file, readFileSync(file, "utf8")]);
  const values = texts.map(([file, text]) => (file.endsWith(".json") ? JSON.parse(text) : parse(text)));
  const methods = values.flatMap((value) =>
    [value.methods, value.embedded?.methods].flatMap((one) => Object.values(one ?? [])),
  );
  return {
    operations: texts
      .flatMap(([, text]) => [...text.matchAll(/operationId"?: "?(\w+)/g)].map((match) => match[1]))
      .sort(),
    methods: methods.flatMap(({ name }) => name ?? []).sort(),
  };
}

function danglingRefs(document: unknown): string[] {
  const refs = [...JSON.stringify(document).matchAll(/"\$ref":"([^"]*)"/g)].map((match) => match[1]);
  return refs.filter((ref) => !ref.startsWith("#/") || valueAtPointer(document, ref.slice(1)) === undefined);
}

describe.each([
  ...referenceDates().map((date) => [
    `UCP ${date}`,
    referenceSource(date),
    ["--source", referenceSource(date)],
  ]),
  ...shippedReleases().map((date) => [`shipped ${date}`, releaseFolder(date), ["--release", date]]),
  ...["2026-01-30", "2026-04-17"].map((date) => {
    const folder = corpusPath("reference", "acp", date, "spec");
    return [`ACP ${date}`, folder, ["--source", folder]];
  }),
])("%s", (_, folder, args) => {
  const declared = declaredIn(folder);
  let generated: Awaited<ReturnType<typeof generate>>;
  beforeAll(async () => {
    generated = await generate(args, "services,mcp,openapi,openrpc");
  });

  test("every method and operation has a binding", () => {
    const { rest, mcp, embedded } = generated;
    expect(declared.operations.length).toBeGreaterThan(0);
    expect([...rest.operations].sort()).toEqual(declared.operations);
    expect([...mcp.methods, ...embedded.methods].sort()).toEqual(declared.methods);
  });

  test("the declarations compile", () => {
    const flags = ["--ignoreConfig", "--noEmit", "--strict", "--module", "nodenext"];
    const tsc = [
      join(root, "node_modules/typescript/bin/tsc"),
      ...flags,
      join(generated.out, "services/index.d.ts"),
    ];
    expect(spawnSync(process.execPath, tsc, { encoding: "utf8" })).toMatchObject({ status: 0, stdout: "" });
  });

  test("a stock validator and openapi-typescript accept each OpenAPI document", async () => {
    let types = "";
    for (const document of generated.documentsIn("openapi")) {
      expect(danglingRefs(document)).toEqual([]);
      expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
      types += openapiTypescript.astToString(await openapiTypescript.default(document, { silent: true }));
    }
    expect(declared.operations.filter((name) => !types.includes(`operations["${name}"]`))).toEqual([]);
  });

  test("schema-utils-js accepts each OpenRPC document as it is", () => {
    const documents = generated.documentsIn("openrpc");
    expect(documents.flatMap(({ methods }) => methods.map(({ name }) => name)).sort()).toEqual(
      declared.methods,
    );
    for (const document of documents) {
      expect(danglingRefs(document)).toEqual([]);
      expect(validateOpenRPCDocument(document)).toBe(true);
    }
  });

  test("the MCP SDK accepts the tools, whose schemas stand alone", () => {
    const { tools } = ListToolsResultSchema.parse(generated.documentsIn("mcp")[0]);
    expect(tools.map(({ name }) => name)).toEqual(generated.mcp.methods);
    const ajv = new Ajv2020({ strict: false });
    for (const schema of tools.flatMap(({ inputSchema, outputSchema }) => [inputSchema, outputSchema])) {
      expect(danglingRefs(schema)).toEqual([]);
      expect(ajv.validateSchema(schema)).toBe(true);
    }
  });
});
