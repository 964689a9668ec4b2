import { join } from "node:path";
import { expect, test } from "vitest";
import { runCli, tempFolder } from "../support/run-cli.test-util.js";

const sized = (type, more = {}) => ({ properties: { size: { type, ...more } } });

function resolve(schema, program, ...flags) {
  const folder = tempFolder({ "box.json": schema, "base.json": sized("string") });
  return runCli(["resolve", join(folder, "box.json"), "--request", "--op", "create", ...flags], { program });
}

test.each([
  ["at the root", { allOf: [sized("string"), sized("integer")] }, []],
  [
    "in a definition's field",
    { $defs: { a: { properties: { b: { allOf: [sized("array"), sized("null")] } } } } },
    [],
  ],
  ["with a bundled base", { allOf: [{ $ref: "base.json" }, sized("boolean")] }, ["--bundle"]],
])("a type conflict %s stops ucp-schema, and is a warning from ucpc", async (_, schema, flags) => {
  const stderr = expect.stringMatching(/box\.json:\d+:\d+.*"size" is/);
  expect(await resolve(schema, "ucp-schema", ...flags)).toEqual({ code: 2, stdout: "", stderr });
  expect(await resolve(schema, "ucpc", ...flags)).toMatchObject({ code: 0, stderr });
});

test.each([
  ["narrowing", [sized("number"), sized("integer")]],
  ["a shared type", [sized(["string", "null"]), sized("string")]],
  ["a field that the view omits", [sized("string", { ucp_request: "omit" }), sized("integer")]],
])("%s is no conflict", async (_, allOf) => {
  expect(await resolve({ allOf }, "ucp-schema")).toMatchObject({ code: 0, stderr: "" });
});
