import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { expect, test } from "vitest";
import { testSamples } from "./samples.test-util.js";
import { documentationPages, ROOT } from "./workspace.js";

const pages = documentationPages();

testSamples("doc-samples", pages);

test.each(pages.map((page) => [relative(ROOT, page), page]))("the links in %s lead to files", (_, page) => {
  const prose = readFileSync(page, "utf8").replace(/^(`{3,})[\s\S]*?^\1$|`[^`\n]*`/gm, "");
  const targets = Array.from(prose.matchAll(/\]\((?!https?:|#)([^)#]+)/g), ([, target]) => target);
  expect(targets.filter((target) => !existsSync(join(dirname(page), target)))).toEqual([]);
});
