import { compareText, type Document, declaredName, type Model } from "@ucp/core";
import type { Service } from "@ucp/core/services";
import { extensionDocuments } from "../find-document.js";
import { blocks, code, heading, table, text } from "../markdown.js";
import { capabilityDiagram } from "../tables/diagram.js";
import { type PageNames, titleOf } from "./page-names.js";

/** Every page under one of four headings. A site can read its navigation from here. */
export function indexPage(
  model: Model,
  documents: readonly Document[],
  services: readonly Service[],
  names: PageNames,
): string {
  const groups = new Map<Document, string>([
    ...model.capabilities.map(({ document }) => [document, "Capabilities"] as const),
    ...[...extensionDocuments(model)].map((document) => [document, "Extensions"] as const),
    ...services
      .filter(({ document }) => !declaredName(document))
      .map(({ document }) => [document, "Services"] as const),
  ]);
  const sections = ["Capabilities", "Extensions", "Services", "Types"].map((group) => {
    const rows = documents
      .filter((document) => (groups.get(document) ?? "Types") === group)
      .sort((left, right) => compareText(titleOf(left), titleOf(right)))
      .map((document) => [
        `[${text(titleOf(document))}](${names.of(document)})`,
        code(declaredName(document) ?? document.path),
      ]);
    return rows.length > 0 && blocks(heading(2, group), table(["Page", "Name"], rows));
  });
  return blocks(heading(1, "Schema reference"), capabilityDiagram(model), ...sections);
}
