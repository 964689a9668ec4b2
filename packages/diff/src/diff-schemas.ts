import { RESPONSE, requestView, rootOf, type SchemaSet, type Site } from "@ucp/core";
import { SchemaViews } from "@ucp/core/internal/views/schema-views";
import { loadServices, type ServiceOptions } from "@ucp/core/services";
import { type Bump, bySeverity, type Change, type Diff } from "./change.js";
import { PairGraph } from "./compare/pair-graph.js";
import { matchCapabilities } from "./match/capabilities.js";
import { matchDocuments, proseDiffers, standInFor } from "./match/documents.js";
import type { Sets } from "./match/entry.js";
import { matchMethods } from "./match/methods.js";
import { matchNamedSchemas } from "./match/named-schemas.js";
import { PayloadComparer } from "./payload-changes.js";
import { throwIfUnreadable, throwOnNewMistakes } from "./soundness.js";
import { Views } from "./views.js";

export interface DiffOptions extends ServiceOptions {
  /** Finds a payload for each change that alters which payloads are valid. On by default. */
  witnesses?: boolean;
}

/**
 * Compares what two schema sets put on the wire, for each capability, extension, operation and method.
 * Throws a `DiagnosticError` if either cannot be read, or if `after` has a mistake that `before` has not.
 */
export function diffSchemas(before: SchemaSet, after: SchemaSet, options: DiffOptions = {}): Diff {
  const sets = { before, after };
  const reaches = { before: new SchemaViews(before), after: new SchemaViews(after) };
  const views = new Views(reaches);
  const graph = new PairGraph(views.lookup);
  const documents = matchDocuments(sets);
  const methods = matchMethods(loadServices(before, options), loadServices(after, options), documents);
  const capabilities = matchCapabilities(documents, reaches);
  const served = [...capabilities.entries, ...methods.entries];
  const isSame = (old: Site, fresh: Site): boolean =>
    [RESPONSE, requestView("create")].every((view) =>
      graph.identical(views.schemaAt("before", old, view), views.schemaAt("after", fresh, view)),
    );
  const named = matchNamedSchemas({ documents, reaches, entries: served, isSame });
  const entries = [...served, ...named.entries];
  throwIfUnreadable(sets, entries, views);
  const comparer = new PayloadComparer(sets, views, graph, options.witnesses ?? true);
  const changes = [
    ...capabilities.changes,
    ...methods.changes,
    ...entries.flatMap((entry) => comparer.changesOf(entry)),
    ...named.changes,
  ];
  throwOnNewMistakes(sets);
  const standIns = new Map(documents.removed.map((document) => [document, standInFor(document, documents)]));
  for (const change of changes) {
    const standIn = standIns.get(change.site.document);
    if (standIn) change.standIn = rootOf(standIn);
    const successor = documents.pairs.get(change.site.document);
    if (successor) change.siteAfter = { document: successor, pointer: change.site.pointer };
  }
  return { bump: bumpFor(changes, sets), changes: changes.sort(bySeverity) };
}

function bumpFor(changes: readonly Change[], sets: Sets): Bump {
  if (changes.some(({ severity }) => severity === "breaking")) return "major";
  if (changes.length > 0) return "minor";
  return proseDiffers(sets) ? "patch" : "none";
}
