import { readFileSync } from "node:fs";
import { basename, relative } from "node:path";
import { camelCase, listFiles, loadSchemas } from "@ucp/core";
import { EnvelopeChecker, loadServices } from "@ucp/core/services";
import { compileValidator } from "@ucp/core/validate";
import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { expect, test } from "vitest";
import { corpusPath, referenceSource } from "./support/corpus.js";
import { servicesGenerator } from "./support/generated-services.js";
import { casesOf, readVectors } from "./support/vectors.js";

const generate = servicesGenerator();

function checkerFor(date: string): EnvelopeChecker {
  const set = loadSchemas({ source: referenceSource(date) });
  return new EnvelopeChecker(set, loadServices(set), compileValidator);
}

/** The JSON-RPC examples of the pages that leave nothing out, each response with the method that it answers. */
function completeExamples(date: string) {
  const folder = corpusPath("reference", "ucp", date, "docs", "specification");
  return listFiles(folder, /\.md$/).flatMap((file) => {
    const page = readFileSync(file, "utf8");
    let call: { id: string | undefined; method: string | undefined; index: number } | undefined;
    return [...page.matchAll(/^ *```json.*\n([\s\S]*?)^ *```/gm)].flatMap(({ 1: block, index }) => {
      if (!block.includes('"jsonrpc"')) return [];
      const id = /"jsonrpc": "2.0",\s*"id": ([^,]+)/.exec(block)?.[1];
      const called = /"method": "(?:tools\/call"[\s\S]*?"name": ")?([^"]+)"/.exec(block)?.[1];
      if (block.includes('"params"')) call = { id, method: called, index };
      // The pages reuse numeric ids, so those pair up only within a section.
      const isPaired =
        call?.id === id && (id?.startsWith('"') || !/^#/m.test(page.slice(call?.index, index)));
      const method = isPaired ? call?.method : undefined;
      const code = block.replace(/("(?:[^"\\]|\\.)*")|\/\/.*|\/\*[\s\S]*?\*\//g, (_, text = "") => text);
      if (/\/\/ \.\.\.|\/\*/.test(block) || code.replace(/"(?:[^"\\]|\\.)*"/g, "").includes("...")) return [];
      const place = `${relative(folder, file)}:${page.slice(0, index).split("\n").length}`;
      return [{ place, method, message: JSON.parse(code.replaceAll("{{ ucp_version }}", date)) }];
    });
  });
}

test("the complete JSON-RPC examples of the 2026-08-22 pages are valid, but for the pages' own mistakes", async () => {
  const { mcp, embedded } = await generate(["--source", referenceSource("2026-08-22")]);
  const checker = checkerFor("2026-08-22");
  // A2A has no service document, so it has no methods to bind.
  const examples = completeExamples("2026-08-22").filter(({ place }) => !place.includes("a2a.md"));
  const invalid = {};
  for (const { place, method, message } of examples) {
    const isCall = "method" in message;
    const service = /^(ec|ep|action)\./.test(isCall ? message.method : method) ? embedded : mcp;
    const answers = !isCall && service.methods.includes(method) ? method : undefined;
    const { issues } = checker.check(message, { method: answers });
    if (issues.length > 0)
      invalid[place] = [...new Set(issues.map(({ path, code }) => `${code} ${path.at(-1)}`))];
    if (!isCall && answers === undefined) continue;
    const result = isCall ? service.validateRequest(message) : service.validateResponse(answers, message);
    const plain = checker.check(message, { method: answers, capabilities: [] });
    expect([place, result.ok]).toEqual([place, plain.issues.length === 0]);
  }
  expect(examples).toHaveLength(66);
  expect(invalid).toEqual({
    // A string stands in for a MessagePort, which JSON cannot show.
    "shopping/cart/embedded.md:279": ["type port"],
    "shopping/checkout/embedded.md:570": ["type port"],
    // A fulfillment method needs these in the update request, which the page itself says this is.
    "shopping/checkout/embedded.md:1341": ["required line_item_ids"],
    // A fulfillment option's description is a string, where the schema has an object.
    "shopping/checkout/mcp.md:212": ["type description"],
    "shopping/checkout/mcp.md:471": ["type description"],
  });
});

const meta = {
  "ucp-agent": { profile: "https://platform.example/profile" },
  "idempotency-key": crypto.randomUUID(),
};
const headers = {
  "content-type": "application/json",
  "ucp-agent": 'profile="https://platform.example/profile"',
  "idempotency-key": crypto.randomUUID(),
  "request-id": crypto.randomUUID(),
};

/** The method, and the param that holds the payload, by which the specification's pages send a vector. */
function carrierOf({ schemas: [schema], op }): { method: string; param: string } | undefined {
  const thing = /^schemas\/shopping\/(checkout|cart|order|catalog)(\.json$|_)/.exec(schema)?.[1];
  if (thing === undefined) return undefined;
  return { method: op === "get_product" ? op : `${op === "read" ? "get" : op}_${thing}`, param: thing };
}

test.each(["2026-04-08", "2026-08-22"])(
  "%s: each vector keeps its verdict inside a whole message",
  async (date) => {
    const generated = await generate(["--source", referenceSource(date)], "services,mcp");
    const compactIn = new Map();
    const checker = checkerFor(date);
    const ajv = addFormats.default(new Ajv2020({ strict: false }));
    const [{ tools }] = generated.documentsIn("mcp");
    const wrong: string[] = [];
    let count = 0;
    for (const vector of readVectors(date)) {
      const { method, param } = carrierOf(vector) ?? {};
      if (method === undefined) continue;
      const extensions = vector.schemas
        .slice(1)
        .map((ref) => generated.validators[camelCase(basename(ref.split("#")[0], ".json"))]);
      const options = { method, capabilities: extensions.map(({ name }) => name) };
      const [rest, mcp] = [generated.rest.with(...extensions), generated.mcp.with(...extensions)];
      const tool = tools.find(({ name }) => name === method);
      for (const { payload, validWithFormats, mutant } of casesOf(vector)) {
        const verdicts: Record<string, boolean> = {};
        if (vector.direction === "request") {
          const input = { meta, id: "1", [param]: payload };
          const message = {
            jsonrpc: "2.0",
            id: 1,
            method: "tools/call",
            params: { name: method, arguments: input },
          };
          const request = new Request("https://shop.example/", {
            method: "POST",
            headers,
            body: JSON.stringify(payload),
          });
          verdicts.guard = (await rest.guard(method, request, { path: { id: "1" } })).ok;
          verdicts.mcp = mcp.validateRequest(message).ok;
          const key = `${method} ${options.capabilities}`;
          if (!compactIn.has(key))
            compactIn.set(
              key,
              ajv.compile(generated.compactTools(mcp).find(({ name }) => name === method).inputSchema),
            );
          verdicts.compact = compactIn.get(key)(input);
          verdicts.envelope = checker.check(message, options).issues.length === 0;
          if (extensions.length === 0) verdicts.tool = ajv.validate(tool.inputSchema, input);
        } else {
          const message = { jsonrpc: "2.0", id: 1, result: { structuredContent: payload, content: [] } };
          verdicts.rest = rest.validateResponse(method, { status: 200, body: payload }).ok;
          verdicts.mcp = mcp.validateResponse(method, message).ok;
          verdicts.envelope = checker.check(message, options).issues.length === 0;
          if (extensions.length === 0) verdicts.tool = ajv.validate(tool.outputSchema, payload);
        }
        count++;
        const expected =
          validWithFormats ||
          (vector.direction === "response" && generated.validators.errorResponse.is(payload));
        const differing = Object.keys(verdicts).filter((name) => verdicts[name] !== expected);
        if (differing.length > 0) wrong.push(`${method} ${differing} ${JSON.stringify(mutant?.patch)}`);
      }
    }
    expect(wrong).toEqual([]);
    expect(count).toBeGreaterThan(3000);
  },
);
