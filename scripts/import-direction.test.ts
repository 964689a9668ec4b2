import { readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { listFiles } from "@ucp/core";
import { expect, test } from "vitest";
import { publishedPackages, ROOT } from "./workspace.js";

/** A package, or a folder in one, imports only from those before it. docs/project/architecture.md says what each does. */
const PACKAGES =
  "schemas protocol wire standalone convert core codegen docs-macros diff lint site types validators client server testing cli";
const FOLDERS = {
  protocol: "json json-path versions errata declarations messages constraints rules profiles",
  wire: "fetch signatures profiles",
  standalone: "json-schema validators services languages",
  core: `diagnostics report load project outline normalize validate sample services views model fetch find compose
    resolve payloads entry-points index.ts`,
};
const RUN_ANYWHERE = ["client", "server", "convert", "protocol", "wire", "standalone", "validators"];

const importsIn = (file) =>
  Array.from(
    readFileSync(file, "utf8").matchAll(/(?:^(?:import|export|\}) [^;"`]*?from |\bimport\()"([^"$]+)"/gm),
    ([, one]) => one,
  );

const sources = listFiles(join(ROOT, "packages"), /\.ts$/).flatMap((file) => {
  const [name, src, folder] = relative(join(ROOT, "packages"), file).split(sep);
  return src === "src" && !/\.test(-\w+)?\.ts$/.test(file)
    ? [{ name, folder, file, imports: importsIn(file) }]
    : [];
});

/** Each import of the sources that `isWrong` picks out. */
const wrongImports = (isWrong) =>
  sources.flatMap((source) =>
    source.imports
      .filter((one) => isWrong(source, one))
      .map((one) => `${relative(ROOT, source.file)} → ${one}`),
  );

/** What the list lacks is in no order with anything. */
function isInOrder(list, earlier, later) {
  const order = list.split(/\s+/);
  return order.includes(earlier) && order.indexOf(earlier) <= order.indexOf(later);
}

test("packages import one way, and only what they depend on", () => {
  const needs = new Map(
    publishedPackages().map(({ manifest }) => [
      manifest.name,
      { ...manifest.devDependencies, ...manifest.dependencies },
    ]),
  );
  expect(sources.flatMap(({ imports }) => imports)).toContain("@ucp/core");
  const isWrong = ({ name }, specifier) => {
    const target = /^@ucp\/([^/]+)/.exec(specifier)?.[1];
    if (target === undefined || target === name) return false;
    return !isInOrder(PACKAGES, target, name) || !needs.get(`@ucp/${name}`)[`@ucp/${target}`];
  };
  expect(wrongImports(isWrong)).toEqual([]);
});

test("folders import one way", () => {
  const isWrong = ({ name, folder, file }, specifier) => {
    if (!FOLDERS[name] || !specifier.startsWith(".")) return false;
    const [target] = relative(join(ROOT, "packages", name, "src"), join(dirname(file), specifier)).split(sep);
    return !isInOrder(FOLDERS[name], target, folder);
  };
  expect(wrongImports(isWrong)).toEqual([]);
});

test("the packages that run anywhere import nothing of Node's", () => {
  expect(wrongImports(({ name }, one) => RUN_ANYWHERE.includes(name) && one.startsWith("node:"))).toEqual([]);
});

test("the architecture page names every package and every ordered folder", () => {
  const page = readFileSync(join(ROOT, "docs/project/architecture.md"), "utf8");
  const names = [
    ...PACKAGES.split(" ").map((name) => `@ucp/${name}`),
    ...Object.values(FOLDERS).join(" ").split(/\s+/),
  ];
  expect(names.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});
