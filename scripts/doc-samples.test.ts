import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { expect, test } from "vitest";
import { testSamples } from "./samples.test-util.js";
import { documentationPages, ROOT } from "./workspace.js";

const pages = documentationPages();

testSamples("doc-samples", pages);

const unfenced = (page) => readFileSync(page, "utf8").replace(/^(`{3,})[\s\S]*?^\1$/gm, "");

/** The anchors that GitHub gives the headings of a page. */
const anchorsOf = (page) =>
  Array.from(unfenced(page).matchAll(/^#+ (.*)/gm), ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

/** Each relative link of a page, as it is written and as it resolves. */
function linksOf(page) {
  const prose = unfenced(page).replace(/`[^`\n]*`/g, "");
  return Array.from(prose.matchAll(/\]\((?!https?:)(([^)#]*)#?([^)]*))\)/g), ([, link, path, anchor]) => ({
    link,
    file: path ? join(dirname(page), path) : page,
    anchor,
  }));
}

test.each(pages.map((page) => [relative(ROOT, page), page]))("the links in %s lead somewhere", (_, page) => {
  const isDead = ({ file, anchor }) => !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
  expect(
    linksOf(page)
      .filter(isDead)
      .map(({ link }) => link),
  ).toEqual([]);
});

test("the README links to every page of the manual", () => {
  const linked = linksOf(join(ROOT, "README.md")).map(({ file }) => file);
  expect(pages.filter((page) => page.startsWith(join(ROOT, "docs")) && !linked.includes(page))).toEqual([]);
});
