import type { Workspace } from "../find/workspace.js";
import { isContainer, placeOf, type Site, valueAt } from "../load/document.js";
import { extensionEntryFor, shapesAt } from "../outline/capabilities.js";
import { viewKey } from "../project/view.js";

/**
 * An extension of a container names the shapes that it extends under `$defs` of its own. Where inference is on, or
 * the schema is shipped, it may build on a shape instead. One that does neither would check nothing.
 */
export function checkMirrorsShapes({ set, options }: Workspace, name: string, point: Site, root: Site): void {
  const shapes = shapesAt(root);
  if (shapes.length === 0 || isContainer(valueAt(point)) || point.document.release !== undefined) return;
  const mayInfer = options.infer !== false;
  if (mayInfer && shapes.some(({ view }) => extensionEntryFor(set, point, root, view))) return;
  set.report({
    code: "container-extension-shape",
    severity: mayInfer ? "warning" : "error",
    message: `Extension "${name}" does not mirror the shapes of the container that it extends.`,
    remedy: `Put what it adds under a "$defs" here, keyed by shape: ${shapes.map(({ view }) => viewKey(view)).join(", ")}.`,
    place: placeOf(point),
  });
}
