import { posix } from "node:path";
import { type Document, isContainer, isObject, type Model, rootOf } from "@ucp/core";
import { titleOf } from "../emit/page-names.js";
import { extensionDocuments, schemaDocuments } from "../find-document.js";
import { blocks, heading, prose, text } from "../markdown.js";
import { failUnknown } from "../page.js";
import { bodiesAt } from "./find-schema.js";
import { type Macro, type MacroContext, macro } from "./macro.js";
import { tableAt, titleAt } from "./type-table.js";

/** A heading and tables for each file of a folder. */
export const schemaReference: Macro = macro(
  { sub_dir: ".", spec_file_name: "", include_extensions: true, include_capability: true, base_dir: null },
  ({ sub_dir, include_extensions, include_capability, base_dir }, context) => {
    const { model } = context.catalog;
    const folder = posix.join(base_dir ?? mainFolder(model), sub_dir, ".");
    const extensions = extensionDocuments(model);
    const sections = documentsIn(folder, model)
      .filter((document) => (extensions.has(document) ? include_extensions : include_capability))
      .map((document) => sectionOf(document, context));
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

function sectionOf(document: Document, context: MacroContext): string {
  const { value } = document;
  const title = heading(3, text(titleOf(document)));
  const options = { description: "always" } as const;
  if (!isContainer(value)) return blocks(title, tableAt(rootOf(document), undefined, context, options));
  return blocks(
    title,
    isObject(value) && typeof value.description === "string" && prose(value.description),
    ...bodiesAt(rootOf(document)).map((site) =>
      blocks(heading(4, titleAt(site, context.catalog)), tableAt(site, undefined, context, options)),
    ),
  );
}
