import { buildModel, type Definition, type Extension, jsonEqual, loadSchemas, type Model } from "@ucp/core";
import { loadServices, schemaRootsOf } from "@ucp/core/services";

/** What generated code imports from the packages of a release instead of holding it. */
export interface Borrowed {
  readonly release: string;
  readonly definitions: ReadonlySet<string>;
  readonly extensions: ReadonlySet<Extension>;
}

/** A shipped release does not change, so a watch builds its model once. */
const shippedModels = new Map<string, Model>();

function shippedModel(release: string): Model {
  let model = shippedModels.get(release);
  if (!model) {
    const set = loadSchemas({ release });
    model = buildModel(set, { extraRoots: schemaRootsOf(loadServices(set)) });
    shippedModels.set(release, model);
  }
  return model;
}

/** An added schema may displace a shipped name, or need a view that the packages lack. Those are not borrowed. */
export function borrowedFrom(release: string, model: Model): Borrowed {
  const shipped = shippedModel(release);
  const isSame = ({ name, key, schema }: Definition): boolean =>
    shipped.definitions.get(name)?.key === key && jsonEqual(shipped.definitions.get(name)?.schema, schema);
  const isShipped = ({ name, exportName, document }: Extension): boolean =>
    document.release !== undefined &&
    shipped.extensions.some((one) => one.name === name && one.exportName === exportName);
  return {
    release,
    definitions: new Set([...model.definitions.values()].filter(isSame).map(({ name }) => name)),
    extensions: new Set(model.extensions.filter(isShipped)),
  };
}

export function ownDefinitions({ definitions }: Model, borrowed: Borrowed | undefined): Definition[] {
  return [...definitions.values()].filter(({ name }) => !borrowed?.definitions.has(name));
}

export function ownExtensions({ extensions }: Model, borrowed: Borrowed | undefined): Extension[] {
  return extensions.filter((extension) => !borrowed?.extensions.has(extension));
}
