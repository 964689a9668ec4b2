import {
  childOf,
  isSchemaObject,
  originOf,
  readAnnotation,
  ruleFor,
  type SchemaSet,
  type Site,
  type Transition,
  type View,
  valueAt,
} from "@ucp/core";
import type { Change } from "./change.js";
import { type ChangeCode, verdictOf } from "./codes.js";
import { type Occurrence, occurrencesUnder } from "./compare/occurrences.js";
import type { PairGraph } from "./compare/pair-graph.js";
import { plainParts } from "./compare/shape.js";
import { addressOf, type Entry, type Sets } from "./match/entry.js";
import type { Views } from "./views.js";
import { Prover } from "./witness.js";

export interface PayloadContext {
  readonly sets: Sets;
  readonly views: Views;
  readonly graph: PairGraph;
  readonly witnesses: boolean;
}

/** The visibilities whose announcement covers a change. A field on its way out may first become optional. */
const ANNOUNCED_AS: Partial<Record<ChangeCode, readonly Transition["to"][]>> = {
  "field-removed": ["omit"],
  "required-field-removed": ["omit"],
  "field-optional": ["optional", "omit"],
  "field-required": ["required"],
  "required-field-added": ["required"],
};

/** The changes in the payloads of one entry point. */
export function payloadChanges(entry: Entry, { sets, views, graph, witnesses }: PayloadContext): Change[] {
  const { subject, view, viewBefore = view } = entry;
  const before = views.schemaAt(sets.before, entry.before, viewBefore);
  const after = views.schemaAt(sets.after, entry.after, view);
  const root = graph.pairOf(before, after);
  if (!root) return [];
  const prover = new Prover({ before, after }, view.direction, views.lookup);
  return occurrencesUnder(root).flatMap((occurrences): Change[] => {
    const occurrence = occurrences.find(({ route }) => route.every((edge) => !edge.when)) ?? occurrences[0];
    if (!occurrence) return [];
    const { delta, route, path } = occurrence;
    let { code, message } = delta;
    const conditions = new Set(route.some((edge) => edge.when) ? occurrences.map(conditionOf) : []);
    if (conditions.size > 0) message += ` This applies ${[...conditions].join(", and ")}.`;
    // Inside one case of a value, a rule may be made up for by another case.
    const needsProof = route.some((edge) => edge.step === undefined) && dependsOnValidity(code);
    const witness = witnesses || needsProof ? prover.witnessOf(occurrences) : undefined;
    const doubt =
      needsProof && !witness ? "The checker cannot decide whether any verdict changes." : delta.doubt;
    if (doubt && (delta.doubt === undefined || verdictOf(code, view.direction).severity !== "breaking")) {
      [code, message] = ["undecided", `${message} ${doubt}`];
    }
    const verdict = verdictOf(code, view.direction, code === delta.code ? delta.roles : undefined);
    const transition = announcementOf(occurrence, sets.before, viewBefore);
    if (transition && verdict.severity === "breaking") {
      verdict.severity = "risky";
      message += ` A transition announced it: ${transition.description}`;
    }
    const where = { schema: addressOf(entry.after), direction: view.direction, op: view.op, path };
    const site = delta.site ?? entry.after;
    return [{ code, ...verdict, ...where, message, ...(witnesses && witness && { witness }), subject, site }];
  });
}

function conditionOf({ route }: Occurrence): string {
  return route.flatMap((edge) => edge.when ?? []).join(" and ");
}

function dependsOnValidity(code: ChangeCode): boolean {
  return /^(constraint|variant|enum-value)-|^field-(required|optional)$/.test(code);
}

/** Reads the source, because a field that a view omits takes its transition with it. */
function announcementOf({ delta, pair }: Occurrence, set: SchemaSet, view: View): Transition | undefined {
  const { field, code } = delta;
  const targets = ANNOUNCED_AS[code];
  if (field === undefined || !targets) return undefined;
  const transitionAt = (site: Site): Transition | undefined => {
    const source = valueAt(site);
    return isSchemaObject(source)
      ? ruleFor(readAnnotation(set, site, source, view.direction), view.op)?.transition
      : undefined;
  };
  return plainParts(pair.before)
    .flatMap((part) => originOf(part) ?? [])
    .map((holder) => transitionAt(childOf(holder, "properties", field)))
    .find((transition) => transition && targets.includes(transition.to));
}
