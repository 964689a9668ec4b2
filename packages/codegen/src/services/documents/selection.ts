import { type Definition, type Extension, type Model, nameOfRef, type View } from "@ucp/core";

export interface ExportOptions {
  /** A profile's capabilities: only their methods are exported, and their extensions are applied. */
  capabilities?: readonly string[] | undefined;
}

/** Without a profile, those that were loaded apart from their parent: whoever named them wants them. */
export function activeExtensions(model: Model, capabilities?: readonly string[]): Extension[] {
  if (capabilities) return model.extensions.filter(({ name }) => capabilities.includes(name));
  return model.extensions.filter(({ document, parents }) =>
    model.capabilities.some((one) => parents.includes(one.name) && one.document.root !== document.root),
  );
}

/** The definition that a reference means, under the name that it has in this view. */
export function definitionInView(model: Model, ref: string, view: View): Definition {
  const definition = model.definitions.get(nameOfRef(ref));
  if (!definition) throw new Error(`The model does not hold ${ref}`);
  return model.definitionOf(definition.key, view) ?? definition;
}
