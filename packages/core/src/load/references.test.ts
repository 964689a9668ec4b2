import { expect, test } from "vitest";
import { buildModel, keyOf, rootOf, schemasFrom } from "../index.js";

function follow(documents, from, ref) {
  const set = schemasFrom(documents);
  const target = set.resolve(set.siteOf(from), ref);
  return { key: target && keyOf(target), diagnostics: set.diagnostics };
}

test.each([
  [
    "a relative path",
    { "x/a.json": {}, "y/b.json": { $defs: { c: {} } } },
    "x/a.json",
    "../y/b.json#/$defs/c",
    "y/b.json#/$defs/c",
  ],
  [
    "# as the file that it is written in",
    { "a.json": { $defs: { c: {} } } },
    "a.json#/$defs/c",
    "#",
    "a.json#",
  ],
  [
    "a $id",
    { "a.json": {}, "far/b.json": { $id: "urn:example:b" } },
    "a.json",
    "urn:example:b",
    "far/b.json#",
  ],
  [
    "an embedded $id",
    { "a.json": { $id: "https://example.com/a", $defs: { b: { $id: "b" } } } },
    "a.json",
    "b",
    "a.json#/$defs/b",
  ],
  ["an anchor", { "a.json": { $defs: { b: { $anchor: "here" } } } }, "a.json", "#here", "a.json#/$defs/b"],
  [
    "an escaped pointer",
    { "a.json": { $defs: { "b/c d": {} } } },
    "a.json",
    "#/$defs/b~1c%20d",
    "a.json#/$defs/b~1c d",
  ],
  [
    "a versioned URL for an unversioned $id",
    { "a.json": {}, "b.json": { $id: "https://example.com/s/b.json" } },
    "a.json",
    "https://example.com/2026-04-08/s/b.json",
    "b.json#",
  ],
])("follows %s", (_, documents, from, ref, key) => {
  expect(follow(documents, from, ref)).toEqual({ key, diagnostics: [] });
});

test("falls back to the path, with a warning, where $id and path disagree", () => {
  const documents = {
    "disc/p.json": { $id: "https://example.com/s/disc/p.json", $ref: "../s/u.json" },
    "s/u.json": { $id: "https://example.com/s/u.json" },
  };
  expect(follow(documents, "disc/p.json", "../s/u.json")).toMatchObject({
    key: "s/u.json#",
    diagnostics: [{ code: "id-path-mismatch", severity: "warning" }],
  });
});

const checkoutUrl = (version) => `https://ucp.dev/${version}schemas/shopping/checkout.json`;

test("versioned and unversioned ucp.dev URLs lead offline to one schema", () => {
  const refs = [checkoutUrl(""), checkoutUrl("2026-04-08/")];
  const set = schemasFrom({ "a.json": { allOf: refs.map(($ref) => ({ $ref })) } });
  const [first, second] = refs.map((ref) => set.resolve(rootOf(set.documents[0]), ref));
  expect(first.document).toBe(second.document);
  expect(first.document.release).toBe("2026-04-08");
  expect(set.diagnostics).toEqual([]);
});

test("mixing two releases is reported", () => {
  const allOf = ["2026-04-08/", "2026-01-23/"].map((version) => ({ $ref: checkoutUrl(version) }));
  expect(buildModel(schemasFrom({ "a.json": { allOf } })).diagnostics).toMatchObject([
    { code: "mixed-releases", place: { pointer: "/allOf/1/$ref" } },
  ]);
});

test.each([
  ["missing-reference", "buyr.json", 'Did you mean "buyer.json"?'],
  ["missing-anchor", "buyer.json#/$defs/adress", 'Did you mean "address"?'],
])("%s names the line and the nearest name", (code, $ref, hint) => {
  const { diagnostics } = follow(
    { "a.json": { $ref }, "buyer.json": { $defs: { address: {} } } },
    "a.json",
    $ref,
  );
  expect(diagnostics).toMatchObject([
    { code, remedy: expect.stringContaining(hint), place: { file: "a.json", line: 2, column: 3 } },
  ]);
});
