import { camelCase, type Definition, type Model } from "@ucp/core";
import { releaseInUse } from "@ucp/core/internal/load/release-in-use";
import { sampleOf } from "@ucp/core/sample";
import type { Edition, Operation } from "./manifest.js";

/** What the playground offers, what the author's own extensions touch first. Without capabilities, each type. */
export function choicesIn(model: Model): Pick<Edition, "operations" | "extensions" | "release"> {
  const release = releaseInUse(model.set);
  const extensions = model.extensions.map(({ name, exportName, additions, document }) => ({
    name,
    exportName,
    extends: additions.map(({ base }) => base.name),
    isOwn: release !== undefined && document.release === undefined,
  }));
  const added = model.extensions
    .filter((_, index) => extensions[index]?.isOwn)
    .flatMap(({ additions }) => additions);
  const operationOf = (definition: Definition, capability: string, isResponse = false): Operation => {
    const own = added.filter(({ base }) => base === definition).map(({ extended }) => extended.schema);
    const sample = sampleOf(own.length > 0 ? { allOf: own } : definition.schema, model.lookup);
    const type = definition.name;
    return {
      type,
      exportName: camelCase(type),
      capability,
      isResponse,
      sample: JSON.stringify(sample ?? {}, null, 2),
    };
  };
  const isTouched = ({ type }: Operation): number => Number(added.some(({ base }) => base.name === type));
  const operations = model.capabilities
    .flatMap(({ name, shapes }) =>
      shapes.map(({ definition, view }) => operationOf(definition, name, view.direction === "response")),
    )
    .sort((left, right) => isTouched(right) - isTouched(left));
  const others = [...model.definitions.values()].filter(
    ({ name }) => operations.length === 0 || name === "ErrorResponse",
  );
  return {
    release,
    extensions,
    operations: [...operations, ...others.map((one) => operationOf(one, "Types"))],
  };
}
