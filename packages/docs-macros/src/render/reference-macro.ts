import { posix } from "node:path";
import {
  childOf,
  type Document,
  definitionsAt,
  isContainer,
  isObject,
  type Model,
  rootOf,
  type Site,
  valueAt,
} from "@ucp/core";
import { titleOf } from "../emit/page-names.js";
import { extensionDocuments, schemaDocuments } from "../find-document.js";
import { blocks, capitalize, heading, prose, text } from "../markdown.js";
import { failUnknown } from "../page.js";
import { bodiesAt } from "./find-schema.js";
import { type Macro, type MacroContext, macro } from "./macro.js";
import { tableAt, titleAt } from "./type-table.js";

const DESCRIBED = { description: "always" } as const;

/** A heading and tables for each file of a folder. */
export const schemaReference: Macro = macro(
  { sub_dir: ".", spec_file_name: "", include_extensions: true, include_capability: true, base_dir: null },
  ({ sub_dir, include_extensions, include_capability, base_dir }, context) => {
    const { model } = context.catalog;
    const folder = posix.join(base_dir ?? mainFolder(model), sub_dir, ".");
    const extensions = extensionDocuments(model);
    const sections = documentsIn(folder, model)
      .filter((document) => (extensions.has(document) ? include_extensions : include_capability))
      .map((document) => sectionOf(document, extensions.has(document), context));
    return blocks(...sections) || `No schema of this kind is in ${text(folder)}.`;
  },
);

function folderOf({ path }: Document): string {
  return posix.dirname(path);
}

/** The folder whose capabilities have the most operations, or else the topmost. */
function mainFolder({ set, capabilities }: Model): string {
  const documents = schemaDocuments(set);
  const own = documents.filter(({ root }) => root === documents[0]?.root);
  const weightOf = (folder: string): number =>
    capabilities.flatMap(({ document, shapes }) => (folderOf(document) === folder ? shapes : [])).length;
  const folders = [...new Set(own.map(folderOf))];
  return (
    folders.sort((left, right) => weightOf(right) - weightOf(left) || left.length - right.length)[0] ?? "."
  );
}

/** A page names a folder from its repository's root, which may lie above or below the schema set's. */
function documentsIn(folder: string, { set }: Model): Document[] {
  const documents = schemaDocuments(set);
  const longestFirst = [...new Set(documents.map(folderOf))].sort(
    (left, right) => right.length - left.length,
  );
  const onDisk = documents.find(({ file }) =>
    posix.dirname(file.replaceAll("\\", "/")).endsWith(`/${folder}`),
  );
  const match =
    longestFirst.find((one) => `/${folder}`.endsWith(`/${one}`)) ??
    (onDisk ? folderOf(onDisk) : failUnknown("folder", folder, longestFirst));
  return documents.filter((document) => folderOf(document) === match);
}

function sectionOf(document: Document, isExtension: boolean, context: MacroContext): string {
  const { value } = document;
  const title = heading(3, text(titleOf(document)));
  const root = rootOf(document);
  if (!isContainer(value)) return blocks(title, tableAt(root, undefined, context, DESCRIBED));
  return blocks(
    title,
    isObject(value) && typeof value.description === "string" && prose(value.description),
    ...(isExtension && isObject(value) && isObject(value.$defs) && value.definitions === undefined
      ? Object.keys(value.$defs).map((key) => entrySection(childOf(root, "$defs", key), key, context))
      : namedTables(bodiesAt(root), 4, context)),
  );
}

/** An extension's entry is headed by its title or its key, from which ucp.dev's published anchors are made. */
function entrySection(site: Site, key: string, context: MacroContext): string {
  const value = valueAt(site);
  const words = key.includes(".") ? key.replaceAll("_", " ") : key.split("_").map(capitalize).join(" ");
  const title = isObject(value) && typeof value.title === "string" ? value.title : words;
  const bodies = definitionsAt(rootOf(site.document))
    .filter(({ pointer }) => `${pointer}/`.startsWith(`${site.pointer}/`))
    .flatMap(bodiesAt);
  const isGroup = bodies[0]?.pointer !== site.pointer;
  return blocks(
    heading(4, text(title)),
    ...(isGroup ? namedTables(bodies, 5, context) : [tableAt(site, undefined, context, DESCRIBED)]),
  );
}

function namedTables(sites: readonly Site[], level: number, context: MacroContext): string[] {
  return sites.map((site) =>
    blocks(heading(level, titleAt(site, context.catalog)), tableAt(site, undefined, context, DESCRIBED)),
  );
}
