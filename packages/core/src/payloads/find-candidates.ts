import type { Composition } from "../compose/capability-graph.js";
import { compositionsOf, uncheckedWarning } from "../compose/compositions.js";
import { entriesOf, entryOf } from "../compose/entry-schemas.js";
import { DiagnosticError, errorDiagnostic } from "../diagnostics/diagnostic.js";
import { displayPath } from "../diagnostics/format.js";
import type { CapabilityList } from "../find/capability-list.js";
import { byTitle } from "../find/folder-search.js";
import type { Selection } from "../find/options.js";
import { missingFlag } from "../find/options.js";
import type { Workspace } from "../find/workspace.js";
import { openSchema } from "../find/workspace.js";
import { isContainer, keyOf, rootOf, type Site, valueAt } from "../load/document.js";
import { checkReachable } from "../normalize/loops.js";
import { shapesAt } from "../outline/capabilities.js";
import { Projection } from "../project/projection.js";
import { type Direction, RESPONSE, type View } from "../project/view.js";
import { Candidate } from "./candidate.js";

const ERROR_RESPONSE = byTitle("error_response", /^Error Response$/);

/** What a payload might be, given the capabilities that it or a profile lists. */
export function capabilityCandidates(
  workspace: Workspace,
  listing: CapabilityList,
  selection: Selection,
): Candidate[] {
  const { direction = "request", op, def } = selection;
  const { candidates: compositions, unchecked } = compositionsOf(workspace, listing, selection);
  const candidates = compositions.flatMap((composition) => {
    const { name, root, extensions } = composition;
    return viewsOf(composition, direction, selection, compositions.length === 1).map((view) => {
      const isShaped = isContainer(valueAt(root));
      const added = extensions.size > 0 ? ` with ${[...extensions.keys()].join(", ")}` : "";
      const kind = def ?? (direction === "request" || isShaped ? `${view.op} ${direction}` : direction);
      return new Candidate(workspace, {
        description: `${name} ${kind}${added}${releaseOf(root)}`,
        flags: [
          compositions.length > 1 && `--capability ${name}`,
          isShaped && op === undefined && `--op ${view.op}`,
        ]
          .filter(Boolean)
          .join(" "),
        view,
        composition: def === undefined ? composition : undefined,
        entries: entriesOf(workspace.set, composition, view, def),
        unchecked: [...composition.unchecked.map((entry) => entry.name), ...unchecked],
        warnings: composition.unchecked.map((entry) => uncheckedWarning(listing, entry)),
      });
    });
  });
  if (candidates.length > 0) return candidates;
  throw missingFlag(`No capability here has a ${direction} for "${op}".`, "--capability NAME and its --op");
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

/** Nothing, in a release from before error responses had a schema. */
export function errorResponseCandidates(workspace: Workspace): Candidate[] {
  const [document] = workspace.search(ERROR_RESPONSE);
  if (!document) return [];
  const description = `error response${releaseOf(rootOf(document))}`;
  return [new Candidate(workspace, { description, flags: "", view: RESPONSE, entries: [rootOf(document)] })];
}

export function schemaCandidate(
  workspace: Workspace,
  locations: readonly string[],
  selection: Selection,
): Candidate {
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
  return new Candidate(workspace, {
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

export function releaseOf({ document }: Site): string {
  return document.release ? ` (UCP ${document.release})` : "";
}
