import { type Extension, isContainer, lastSegment, type Model } from "@ucp/core";
import { answersTo, chooseDocument, namesOf } from "../find-document.js";
import { fail, failUnknown } from "../page.js";
import { additionTables } from "../tables/additions.js";
import { capabilityDiagram } from "../tables/diagram.js";
import { type Macro, macro, oneOf, REQUIRED } from "./macro.js";

function findExtension(name: string, hint: string, { extensions }: Model): Extension {
  const documents = extensions.map(({ document }) => document);
  const named = documents.filter((document) => answersTo(document, name));
  const chosen = chooseDocument(named, name, hint);
  return (
    extensions.find((one) => one.document === chosen || one.name === name) ??
    failUnknown("extension", name, namesOf(documents, name))
  );
}

function findParent(target: string, { name, parents }: Extension): string {
  const parent = parents.find((one) => `.${one}`.endsWith(`.${target}`));
  return parent ?? failUnknown("parent", target, parents.map(lastSegment), name);
}

/** The single-object parent with the most operations. */
function mainParent({ parents }: Extension, { capabilities }: Model): string[] {
  const objects = capabilities.filter(
    ({ name, document }) => parents.includes(name) && !isContainer(document.value),
  );
  const [main] = objects.sort((left, right) => right.shapes.length - left.shapes.length);
  return main ? [main.name] : [...parents];
}

export const EXTENSION_MACROS: Record<string, Macro> = {
  extension_fields: macro(
    { entity_name: REQUIRED, spec_file_name: "", target: null },
    ({ entity_name, spec_file_name, target }, { catalog, linker }) => {
      const extension = findExtension(entity_name, spec_file_name, catalog.model);
      const parents = target ? [findParent(target, extension)] : mainParent(extension, catalog.model);
      return additionTables(extension, catalog, linker, parents);
    },
  ),

  extension_additions: macro(
    { entity_name: REQUIRED, target: null },
    ({ entity_name, target }, { catalog, linker }) => {
      const extension = findExtension(entity_name, "", catalog.model);
      return additionTables(extension, catalog, linker, target ? [findParent(target, extension)] : undefined);
    },
  ),

  capability_diagram: macro(
    { format: "text" },
    ({ format }, { catalog }) =>
      capabilityDiagram(catalog.model, oneOf("format", format, ["text", "mermaid"])) ??
      fail("no-capabilities", "No schema declares a capability.", 'Give each one a reverse-domain "name".'),
  ),
};
