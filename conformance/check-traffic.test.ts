import { readFileSync } from "node:fs";
import { checkHar } from "@ucp/testing";
import { CHECKS } from "@ucp/testing/internal/check/checks/index";
import { pageUrl } from "@ucp/testing/internal/check/pages";
import { expect, test } from "vitest";
import { corpusPath } from "./support/corpus.js";

test("the recording breaks only these rules", async () => {
  const { checks } = await checkHar(
    JSON.parse(readFileSync(corpusPath("traffic", "2026-04-08.har"), "utf8")),
  );
  const broken = checks.filter(({ findings }) => findings.length > 0);
  expect(
    Object.fromEntries(
      broken.map(({ id, status, findings }) => [id, [status, ...findings.map(({ entry }) => entry)]]),
    ),
  ).toEqual({
    "profile.valid": ["fail", 88],
    "mcp.text": ["warn", 53],
    "errors.invalid-request": ["fail", 168],
    "errors.outcomes": ["warn", 130],
    "errors.protocol": ["warn", 7, 217],
    "checkout.handoff": ["warn", 1],
    "request.agent": ["fail", 86, 87],
    "request.schema": ["fail", 7, 168],
    "request.rules": ["fail", 14, 38, 197],
    "request.idempotency": ["fail", 10],
  });
  expect(checks.find(({ id }) => id === "signature.responses").status).toBe("pass");
});

/** The anchors that MkDocs gives the headings of a page. */
function anchorsOf(folder, path) {
  const read = (file) => readFileSync(corpusPath("reference", "ucp", folder, "docs", file), "utf8");
  let text: string;
  try {
    text = read(`${path}.md`);
  } catch {
    text = read(`${path}/index.md`);
  }
  return [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    (/\{: #([\w-]+)/.exec(title)?.[1] ?? title)
      .toLowerCase()
      .replace(/[^\w\s-]/g, "")
      .trim()
      .replace(/[\s-]+/g, "-"),
  );
}

test.each([
  ["2026-04-08", "2026-04-08"],
  ["2026-08-25", "2026-08-22"],
])("each check's page and heading exist in %s", (release, folder) => {
  const dead = CHECKS.map(({ page }) => pageUrl(page, release)).filter((url) => {
    const { pathname, hash } = new URL(url);
    return !["", ...anchorsOf(folder, pathname.slice(release.length + 2, -1))].includes(hash.slice(1));
  });
  expect(dead).toEqual([]);
});
