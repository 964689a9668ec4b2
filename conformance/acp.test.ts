import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { buildModel, camelCase, listFiles, loadSchemas, RESPONSE } from "@ucp/core";
import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { describe, expect, test } from "vitest";
import { runCli, tempFolder } from "../packages/cli/src/support/run-cli.test-util.js";
import { corpusPath } from "./support/corpus.js";

const dates = readdirSync(corpusPath("reference/acp")).filter((name) => /^\d/.test(name));
const readJson = (file) => JSON.parse(readFileSync(file, "utf8"));

/** ACP's examples do not name their schemas. The first pattern that matches `file#member` gives it. */
const SCHEMA_OF_EXAMPLE = [
  [/delegate_payment.*error/, "delegate_payment", "Error"],
  [/delegate_payment.*request/, "delegate_payment", "DelegatePaymentRequest"],
  [/delegate_payment/, "delegate_payment", "DelegatePaymentResponse"],
  [/delegate_authentication.*error/, "delegate_authentication", "Error"],
  [
    /#create_authentication_session_request/,
    "delegate_authentication",
    "DelegateAuthenticationCreateRequest",
  ],
  [/#authenticate_request/, "delegate_authentication", "DelegateAuthenticationAuthenticateRequest"],
  [/#retrieve_session/, "delegate_authentication", "DelegateAuthenticationSessionWithResult"],
  [/delegate_authentication/, "delegate_authentication", "DelegateAuthenticationSession"],
  [/#feed_error/, "feed", "Error"],
  [/#create_feed_request/, "feed", "CreateFeedRequest"],
  [/#get_products/, "feed", "ProductsResponse"],
  [/#upsert/, "feed", "UpsertProductsRequest"],
  [/feed/, "feed", "FeedMetadata"],
  [/^orders/, "agentic_checkout", "Order"],
  [/#error/, "agentic_checkout", "Error"],
  [/#discovery/, "agentic_checkout", "DiscoveryResponse"],
  [/#authentication_result/, "agentic_checkout", "AuthenticationResult"],
  [/#(create.*)?request/, "agentic_checkout", "CheckoutSessionCreateRequest"],
  [/#update.*request/, "agentic_checkout", "CheckoutSessionUpdateRequest"],
  [/#complete.*request/, "agentic_checkout", "CheckoutSessionCompleteRequest"],
  [/#cancel.*request/, "agentic_checkout", "CancelSessionRequest"],
  [/#complete/, "agentic_checkout", "CheckoutSessionWithOrder"],
  [/./, "agentic_checkout", "CheckoutSession"],
];

function examplesOf(date) {
  const folder = corpusPath("reference/acp", date, "examples");
  return listFiles(folder).flatMap((file) => {
    const path = relative(folder, file);
    const { $schema, _description, _notes, description, ...members } = readJson(file);
    const payloads = path.startsWith("orders") ? [["", members]] : Object.entries(members);
    return payloads.map(([member, payload]) => {
      const name = `${path}#${member}`;
      const [, stem, definition] = SCHEMA_OF_EXAMPLE.find(([pattern]) => pattern.test(name));
      const isMessage = /mcp|webhook/.test(name);
      return { name, payload, isMessage, file: `json-schema/schema.${stem}.json`, definition };
    });
  });
}

describe.each(dates)("ACP %s", (date) => {
  const spec = corpusPath("reference/acp", date, "spec");

  test("generate writes every output from the unmodified folder", async () => {
    const out = tempFolder();
    const emit = "types,validators,services,docs,schemas,mcp,openapi,openrpc";
    expect((await runCli(["generate", "--source", spec, "--out", out, "--emit", emit])).code).toBe(0);
    expect(readFileSync(join(out, "types/index.d.ts"), "utf8")).toMatch(
      /export (type|interface) CheckoutSessionCreateRequest\b/,
    );
    expect(
      listFiles(join(out, "docs"), /\.md$/).some((page) =>
        readFileSync(page, "utf8").includes("| `line_items`"),
      ),
    ).toBe(true);
  });

  test("generated validators and the command judge its examples as stock Ajv does", async () => {
    const out = tempFolder();
    await runCli(["generate", "--source", spec, "--out", out, "--emit", "validators"]);
    const validators = await import(pathToFileURL(join(out, "validators/index.js")).href);
    const model = buildModel(loadSchemas({ source: spec }));
    const ajv = addFormats.default(new Ajv2020({ strict: false }));
    const mistakes = [];
    for (const { name, payload, file, definition } of examplesOf(date).filter((one) => !one.isMessage)) {
      if (!ajv.getSchema(file)) ajv.addSchema(readJson(join(spec, file)), file);
      const key = `${file}#/$defs/${definition}`;
      const result = validators[camelCase(model.definitionOf(key, RESPONSE).name)].validate(payload);
      expect(result.ok, name).toBe(ajv.validate(key, payload));
      const args = ["validate", "-", "--schema", join(spec, file), "--def", definition];
      expect((await runCli(args, { stdin: JSON.stringify(payload) })).code, name).toBe(result.ok ? 0 : 1);
      if (!result.ok)
        mistakes.push(`${name}: ${result.issues[0].code} at /${result.issues[0].path.join("/")}`);
    }
    expect(mistakes).toMatchSnapshot();
  });

  test("its MCP and webhook examples are valid, but for its known mistakes", async () => {
    const webhook = join(
      spec,
      "openapi/openapi.agentic_checkout_webhook.yaml#/components/schemas/WebhookEvent",
    );
    const verdicts = [];
    for (const { name, payload } of examplesOf(date).filter((one) => one.isMessage)) {
      const method = /#(.*)_response$/.exec(name)?.[1];
      const flags = name.includes("webhook")
        ? ["--schema", webhook]
        : ["--source", spec, ...(method ? ["--method", method] : [])];
      const { stdout } = await runCli(["validate", "-", "--json", ...flags], {
        stdin: JSON.stringify(payload),
      });
      const [first] = JSON.parse(stdout).errors ?? [];
      verdicts.push(`${name}: ${first ? `${first.code} at ${first.path}` : "valid"}`);
    }
    expect(verdicts).toMatchSnapshot();
  });
});
