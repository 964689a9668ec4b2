import { expect, test } from "vitest";
import { diffFiles, diffOne, object, STR } from "../diff.test-util.js";

const FIELDS = { street: STR, city: STR, zip: STR, country: STR };
const OTHER = { "other.json": STR };
const codesOf = ({ changes }) =>
  [...new Set(changes.map(({ code, path }) => `${code} ${path}`.trim()))].sort();
const MOVED = ["field-required /zip", "schema-moved"];

test.each([
  ["a file", { "old/address.json": object(FIELDS) }, { "new/place.json": object(FIELDS, "zip") }],
  [
    "a small file whose $id keeps its last segment",
    { "zip_schema.json": { $id: "https://example.com/a/zip.json", ...object({ zip: STR }) } },
    { "b/zip.json": { $id: "https://example.com/b/zip.json", ...object({ zip: STR }, "zip") } },
  ],
  [
    "a definition",
    { "a.json": { $defs: { address: object(FIELDS) } } },
    { "a.json": { $defs: { place: object(FIELDS, "zip") } } },
  ],
  [
    "a definition that becomes a file",
    { "a.json": { $defs: { address: object(FIELDS), id: STR } } },
    { "a.json": { $defs: { id: STR } }, "place.json": object(FIELDS, "zip") },
  ],
])("%s that moves and is edited gives both changes", (_, before, after) => {
  expect(codesOf(diffFiles({ ...OTHER, ...before }, { ...OTHER, ...after }))).toEqual(MOVED);
});

test.each([
  ["few fields in common", { "place.json": object({ street: STR, lat: STR, lon: STR }) }],
  ["two equal candidates", { "home.json": object(FIELDS, "zip"), "work.json": object(FIELDS, "city") }],
])("with %s, nothing is taken to have moved", (_, after) => {
  const diff = diffFiles({ ...OTHER, "address.json": object(FIELDS) }, { ...OTHER, ...after });
  expect(codesOf(diff)).toEqual(["schema-added", "schema-removed"]);
});

test.each([
  ["a.json", (more) => ({ ...object(FIELDS), ...more })],
  ["a.json#/$defs/id", (more) => ({ $defs: { id: { ...STR, ...more } } })],
  ["com.example.find", (more) => ({ name: "com.example.find", $defs: { find_request: STR }, ...more })],
])("the deprecation of %s is reported once", (subject, schema) => {
  const deprecated = schema({ deprecated: true });
  expect(diffOne(schema({}), deprecated).changes).toMatchObject([
    { code: "deprecated", severity: "safe", message: `${subject} is deprecated.` },
  ]);
  expect(diffOne(deprecated, deprecated).changes).toEqual([]);
});
