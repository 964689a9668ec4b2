import { expect, test } from "vitest";
import { found } from "../lint/lint.test-util.js";

const properties = { id: { type: "string", readOnly: true }, pin: { type: "string", writeOnly: true } };
const content = (example) => ({
  "application/json": { schema: { $ref: "#/components/schemas/Card" }, example },
});
const service = (request, response) => ({
  "api.json": {
    openapi: "3.1.0",
    info: { title: "Cards", version: "1" },
    paths: {
      "/cards": {
        post: {
          operationId: "create_card",
          requestBody: { content: content(request) },
          responses: { 201: { description: "Made.", content: content(response) } },
        },
      },
    },
    components: { schemas: { Card: { type: "object", required: ["id", "pin"], properties } } },
  },
});

test("an example needs no field that only travels the other way", async () => {
  expect(await found(service({ pin: "1" }, { id: "a" }))).toEqual([]);
});

test.each([
  ["lacks a field of its own direction", { id: "a" }, { pin: "1" }],
  ["has a wrong value in the other direction's field", { pin: "1", id: 1 }, { id: "a", pin: 1 }],
])("an example that %s is refused", async (_, request, response) => {
  expect(await found(service(request, response))).toEqual([
    expect.stringMatching(/^E008 .*requestBody/),
    expect.stringMatching(/^E008 .*responses/),
  ]);
});
