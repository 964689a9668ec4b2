import { shapesAt } from "../compose/capabilities.js";
import { type Diagnostic, DiagnosticError, errorDiagnostic } from "../diagnostics/diagnostic.js";
import { displayPath } from "../diagnostics/format.js";
import { definitionsAt, isContainer, keyOf, rootOf, type Site, valueAt } from "../load/document.js";
import { checkReachable } from "../normalize/loops.js";
import { Projection } from "../project/projection.js";
import { type Direction, RESPONSE, type View } from "../project/view.js";
import { byTitle } from "./catalog.js";
import { compositionsOf, remedyFor } from "./compositions.js";
import type { DeclaredCapability } from "./declaration.js";
import { definitionNamed, entriesOf, entryOf } from "./entries.js";
import type { Composition } from "./graph.js";
import { type Listing, listingFault, unknownRelease } from "./listing.js";
import { isOnDisk } from "./local-base.js";
import type { Selection } from "./options.js";
import { Target } from "./target.js";
import type { Workspace } from "./workspace.js";

const PROFILE = byTitle("profile", /^UCP\b.*\bProfile\b/);
const ERROR_RESPONSE = byTitle("error_response", /^Error Response$/);

/** What a payload might be, given the capabilities that it or a profile lists. */
export function capabilityTargets(workspace: Workspace, listing: Listing, selection: Selection): Target[] {
  const { direction = "request", op, def } = selection;
  const { candidates, unchecked } = compositionsOf(workspace, listing, selection);
  const targets = candidates.flatMap((composition) => {
    const { name, root, extensions } = composition;
    return viewsOf(composition, direction, selection, candidates.length === 1).map((view) => {
      const isShaped = isContainer(valueAt(root));
      const added = extensions.size > 0 ? ` with ${[...extensions.keys()].join(", ")}` : "";
      const kind = def ?? (direction === "request" || isShaped ? `${view.op} ${direction}` : direction);
      return new Target(workspace, {
        description: `${name} ${kind}${added}${releaseOf(root)}`,
        flags: [
          candidates.length > 1 && `--capability ${name}`,
          isShaped && op === undefined && `--op ${view.op}`,
        ]
          .filter(Boolean)
          .join(" "),
        view,
        entries: entriesOf(workspace.set, composition, view, def),
        unchecked: [...composition.unchecked.map((entry) => entry.name), ...unchecked],
        warnings: composition.unchecked.map((entry) => uncheckedWarning(listing, entry)),
      });
    });
  });
  if (targets.length > 0) return targets;
  throw missingFlag(`No capability here has a ${direction} for "${op}".`, "--capability NAME and its --op");
}

export function uncheckedWarning(listing: Listing, entry: DeclaredCapability): Diagnostic {
  const message = `"${entry.name}" was not checked: its schema is not at hand.`;
  return {
    ...listingFault(listing, entry.pointer, "unchecked-extension", message, remedyFor(entry)),
    severity: "warning",
  };
}

function viewsOf(
  { root }: Composition,
  direction: Direction,
  { op, def }: Selection,
  isOnly: boolean,
): View[] {
  const shapes = shapesAt(root).filter(({ view }) => view.direction === direction);
  if (def === undefined && shapes.length > 0) {
    const views = shapes.map(({ view }) => view).filter((view) => op === undefined || view.op === op);
    if (views.length > 0 || !isOnly) return views;
  }
  if (op === undefined && direction === "request") {
    throw missingFlag("A request does not say which operation it is for.", "--op, such as --op create");
  }
  return [{ direction, op: op ?? RESPONSE.op }];
}

/** A profile is a business's or a platform's, where the release tells them apart. */
export function profileTargets(workspace: Workspace, { def }: Selection): Target[] {
  const [document] = workspace.search(PROFILE);
  if (!document) throw unknownRelease({}, workspace.version);
  const root = rootOf(document);
  const roleOf = ({ pointer }: Site): string | undefined =>
    /^\/\$defs\/(business|platform)_/.exec(pointer)?.[1];
  const sites = def === undefined ? definitionsAt(root).filter(roleOf) : [definitionNamed(root, def)];
  return (sites.length > 0 ? sites : [root])
    .sort((left, right) => Number(roleOf(right) === "business") - Number(roleOf(left) === "business"))
    .map((site) => {
      const description = `${roleOf(site) ?? "discovery"} profile${releaseOf(site)}`;
      return new Target(workspace, { description, flags: "", view: RESPONSE, entries: [site] });
    });
}

/** Nothing, in a release from before error responses had a schema. */
export function errorResponseTargets(workspace: Workspace): Target[] {
  const [document] = workspace.search(ERROR_RESPONSE);
  if (!document) return [];
  const description = `error response${releaseOf(rootOf(document))}`;
  return [new Target(workspace, { description, flags: "", view: RESPONSE, entries: [rootOf(document)] })];
}

/** Loads a file or URL, which may end in a `#/pointer`. */
export function openSchema(workspace: Workspace, location: string): Site {
  const mark = isOnDisk(location) ? -1 : location.lastIndexOf("#");
  const root = workspace.open(mark < 0 ? location : location.slice(0, mark));
  const site = mark < 0 ? root : workspace.set.resolve(root, location.slice(mark));
  if (!site) workspace.throwOnErrors();
  return site ?? root;
}

export function schemaTarget(
  workspace: Workspace,
  locations: readonly string[],
  selection: Selection,
): Target {
  const { set, options } = workspace;
  const { direction = "request", op, def } = selection;
  const view = { direction, op: op ?? RESPONSE.op };
  const schemas = locations.map((location) => openSchema(workspace, location));
  for (const { document, pointer } of schemas) {
    if (pointer === "" && def === undefined && document.kind !== "schema" && options.infer !== false) {
      checkIsSchema(document.value, document.file);
    }
  }
  const entries = schemas.map((schema, index) => entryOf(schema, view, index === 0 ? def : undefined));
  if (op === undefined && direction === "request") {
    checkReachable(set, entries.map(keyOf), new Projection(set, view).lookup);
    if (set.documents.some(({ text }) => /"ucp_re(quest|sponse)"/.test(text))) {
      throw missingFlag(
        "This schema differs by direction and operation.",
        "--response, or --request and --op",
      );
    }
  }
  const names = entries.map(
    ({ document, pointer }) =>
      displayPath(document.release ? (document.id ?? "") : document.file) + (pointer && `#${pointer}`),
  );
  const kind = op === undefined ? (direction === "response" ? direction : "document") : `${op} ${direction}`;
  return new Target(workspace, {
    description: `${kind} of ${names.join(" and ")}`,
    flags: "",
    view,
    entries,
  });
}

/** A payload, a profile or a service document has no keywords, so as a schema it would accept anything. */
function checkIsSchema(value: unknown, file: string): void {
  const marker = ["ucp", "jsonrpc", "openapi", "openrpc"].find((key) => Object.hasOwn(Object(value), key));
  if (marker === undefined) return;
  const remedy =
    "Name a JSON Schema, or point into the document with FILE#/pointer. A profile goes with --profile.";
  throw new DiagnosticError(
    errorDiagnostic("not-a-schema", `This has "${marker}", so it is not a schema.`, remedy, { file }),
  );
}

export function missingFlag(message: string, flags: string): DiagnosticError {
  return new DiagnosticError(errorDiagnostic("ambiguous-payload", message, `Add ${flags}.`));
}

function releaseOf({ document }: Site): string {
  return document.release ? ` (UCP ${document.release})` : "";
}
