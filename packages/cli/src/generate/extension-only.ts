import { borrowedFrom, ownDefinitions, ownExtensions } from "@ucp/codegen/internal/borrowed";
import { typeFiles } from "@ucp/codegen/internal/types/module";
import { validatorFiles } from "@ucp/codegen/internal/validators/files";
import { emitSchemas } from "@ucp/codegen/schemas";
import { DiagnosticError, errorDiagnostic, type OutputFile } from "@ucp/core";
import { releaseInUse } from "@ucp/core/internal/load/release-in-use";
import { emitDocs } from "@ucp/docs-macros";
import { leadWithOwn, pagesOf, unlinkMissing } from "@ucp/site/reference-pages";
import type { Input } from "./input.js";
import type { OutputName, Settings } from "./settings.js";

type Emitters = Partial<Record<OutputName, () => Promise<OutputFile[]>>>;

/** The outputs that differ when only what the extensions add is written. */
export function extensionOnlyEmitters({ model, services }: Input, settings: Settings): Emitters {
  const release = releaseInUse(model.set);
  if (release === undefined || settings.source !== undefined || !settings.extensions?.length) {
    const message = "--extension-only writes what extensions add to a shipped release.";
    throw new DiagnosticError(
      errorDiagnostic("usage", message, "Name them with --extension, and no --source."),
    );
  }
  const borrowed = borrowedFrom(release, model);
  return {
    types: async () => [
      ...typeFiles(model, borrowed),
      ...(settings.outputs.has("services")
        ? await (await import("@ucp/codegen/services")).emitServiceTypes(model, services)
        : []),
    ],
    validators: () => validatorFiles(model, settings.typesFrom, borrowed),
    schemas: async () =>
      emitSchemas({
        ...model,
        definitions: new Map(ownDefinitions(model, borrowed).map((one) => [one.name, one])),
        capabilities: model.capabilities.filter(({ document }) => document.release === undefined),
        extensions: ownExtensions(model, borrowed),
      }),
    docs: async () => {
      const pages = pagesOf(emitDocs(model, { services }));
      leadWithOwn(pages, model, "Schema reference", false);
      unlinkMissing(pages);
      return [...pages].map(([name, text]) => ({ path: `docs/${name}.md`, text }));
    },
  };
}
