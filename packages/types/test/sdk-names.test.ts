import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { typeErrors } from "../../codegen/src/types/tsc.test-util.js";

const read = (path) => readFileSync(new URL(path, import.meta.url), "utf8");
const typesOf = (release) => read(`../generated/${release}/types/index.d.ts`);

/** The rows of the page's tables, by the release that heads each. */
const tables = [
  ...read("../../../docs/implement/from-ucp-js-sdk.md").matchAll(
    /`@ucp\/types\/([\d-]+)` \|\n.*\n((?:\|.*\n)+)/g,
  ),
].map(([, release, text]) => ({
  release,
  rows: [...text.matchAll(/^\| (.*) \| `(.*)` \|$/gm)].map(([, names, type]) => ({ names, type })),
}));

test("the page maps each of the SDK's type names that is not ours", () => {
  const theirs = Object.keys(createRequire(import.meta.url)("@ucp-js/sdk")).map((name) =>
    name.replace(/Schema$/, ""),
  );
  const ours = typesOf("2026-04-08").match(/(?<=^export type )\w+/gm);
  const mapped = tables.flatMap(({ rows }) => rows.flatMap(({ names }) => names.match(/\w+/g)));
  expect(theirs).toEqual(expect.arrayContaining(mapped));
  expect(theirs.filter((name) => !ours.includes(name) && !mapped.includes(name))).toEqual([]);
});

test.each(tables)("each type that the page gives for $release exists", ({ release, rows }) => {
  const uses = rows.map(({ type }) => `true satisfies unknown extends ${type} ? false : true;`);
  expect(typeErrors({ "use.ts": [typesOf(release), ...uses].join("\n") })).toEqual([]);
});
