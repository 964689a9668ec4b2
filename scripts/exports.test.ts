import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { shippedReleases } from "@ucp/core";
import { expect, test } from "vitest";
import { entryPoints, publishedPackages, ROOT, readManifest } from "./workspace.js";

function exportedNames(file) {
  const text = readFileSync(file, "utf8");
  const declared = text.matchAll(
    /^export (?:declare )?(?:abstract |async )?(?:type|interface|const|function|class) ([\w$]+)/gm,
  );
  const listed = [...text.matchAll(/^export (?:type )?\{([^}]*)\}/gm)].flatMap(
    ([, list]) => list.match(/[\w$]+(?=\s*(,|$))/g) ?? [],
  );
  // A whole release that is passed on is named once, since its own entry lists it.
  const passedOn = [...text.matchAll(/^export (?:type )?\* from "(.*)"/gm)].flatMap(([, from]) => {
    if (/^@ucp\/(types|validators)/.test(from)) return [`*(${from})`];
    const target = from.startsWith(".") ? join(dirname(file), from) : createRequire(file).resolve(from);
    return exportedNames(target.replace(/\.js$/, ".d.ts"));
  });
  return [...new Set([...Array.from(declared, ([, name]) => name), ...listed, ...passedOn])].sort();
}

const packages = publishedPackages().map((one) => [one.manifest.name, one]);

test.each(packages.filter(([, one]) => entryPoints(one).size > 0))(
  "%s exports what its committed list says",
  async (_, published) => {
    const lines = [...entryPoints(published)].map(
      ([specifier, file]) => `${specifier}\n${wrap(exportedNames(file))}\n`,
    );
    await expect(lines.join("\n")).toMatchFileSnapshot(join(published.folder, "exports.txt"));
  },
);

function wrap(names) {
  return [...new Set(names.map((name) => name[0]))]
    .map((initial) => `  ${names.filter((name) => name[0] === initial).join(" ")}`)
    .join("\n");
}

test.each(packages)("%s says which releases it holds", (_, { folder, manifest }) => {
  expect(manifest.ucp.releases).toEqual(shippedReleases());
  for (const release of shippedReleases())
    expect(readFileSync(join(folder, "README.md"), "utf8")).toContain(release);
});

test("the root repeats every run-time dependency, as an install from git needs", () => {
  const needed = publishedPackages().map(({ manifest }) => ({
    ...manifest.dependencies,
    [manifest.name]: "*",
  }));
  const thirdParty = needed.flatMap(Object.entries).filter(([name]) => !name.startsWith("@ucp/"));
  const root = readManifest(ROOT);
  expect(root.dependencies).toMatchObject(Object.fromEntries(thirdParty));
  expect(root.bundleDependencies.toSorted()).toEqual(packages.map(([name]) => name).sort());
});

test.each(packages)(
  "%s ships the source that a pattern in its exports names, as publint demands",
  (_, { manifest }) => {
    const hasPattern = Object.values(manifest.exports).some((target) => target["ucp-source"]?.includes("*"));
    expect(!hasPattern || manifest.files.includes("src")).toBe(true);
  },
);
