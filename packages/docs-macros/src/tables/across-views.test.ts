import { expect, test } from "vitest";
import { linksIn, render, rowsIn, STR } from "../docs.test-util.js";

const LEAVING = { transition: { from: "required", to: "omit", description: "Use code." } };
const SCHEMAS = {
  "locker.json": {
    type: "object",
    required: ["id", "pin", "bay"],
    properties: {
      id: { ...STR, ucp_request: { create: "omit", update: "optional" } },
      pin: { $ref: "pin.json", ucp_response: "omit" },
      size: { $ref: "size.json" },
      bay: { ...STR, ucp_request: { update: LEAVING } },
      door: {
        properties: { opened: { ...STR, ucp_request: "omit" }, hint: { ...STR, ucp_response: "omit" } },
      },
    },
  },
  "pin.json": STR,
  "size.json": { properties: { litres: { ...STR, ucp_request: "omit" } } },
  "secret.json": { properties: { word: { ...STR, ucp_response: "omit" } } },
  "key.json": { oneOf: [{ properties: { id: STR, cut: { ...STR, ucp_response: "omit" } } }, STR] },
};
const rowsOf = (call: string) =>
  rowsIn(render(`{{ ${call} }}`, SCHEMAS).text).map(([name, , required, words]) => [name, required, words]);

test("a table with no stated view has every field, and says where each applies", () => {
  expect(rowsOf("schema_fields('locker')")).toEqual([
    ["`id`", "**Yes**", "Omitted on create. Optional on update."],
    ["`pin`", "In requests", "Required in requests. Omitted in responses."],
    ["`size`", "No", ""],
    ["`bay`", "**Yes**", expect.stringMatching(/^On update: \*\*Deprecated:.*Use code\.$/)],
    ["`door`", "No", ""],
    ["`door.hint`", "No", "Optional in requests. Omitted in responses."],
    ["`door.opened`", "No", "Omitted in requests."],
  ]);
});

test("a stated view has its own fields and no notes", () => {
  expect(rowsOf("schema_fields('locker_resp')").map(([name, , words]) => `${name}${words}`)).toEqual(
    ["id", "size", "bay", "door", "door.opened"].map((name) => `\`${name}\``),
  );
});

test.each([
  ["secret", "`word`"],
  ["key", "`cut`"],
])("%s shows what only a request has", (name, field) => {
  expect(rowsOf(`schema_fields('${name}')`).map(([one]) => one)).toContain(field);
});

test("only the rows that are shown ask for the tables of their types", () => {
  const { files } = render("{{ schema_fields('locker') }}", SCHEMAS);
  expect(linksIn(files).filter(({ resolves }) => !resolves)).toEqual([]);
  expect(files[1]?.text.match(/^## .*/gm)).toEqual(["## Pin", "## SizeResponse"]);
});
