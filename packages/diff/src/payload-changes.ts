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
import { type ChangeCode, isHarmless, verdictOf } from "./codes.js";
import type { Pair } from "./compare/delta.js";
import { type Occurrence, occurrencesUnder } from "./compare/occurrences.js";
import type { PairGraph } from "./compare/pair-graph.js";
import { UNPROVEN } from "./compare/probe.js";
import { plainParts } from "./compare/shape.js";
import { addressOf, type Entry, type Sets } from "./match/entry.js";
import type { Views } from "./views.js";
import { type Proofs, Prover } from "./witness.js";

/** A change before it is given to an entry point. */
type Finding = Omit<Change, "schema" | "subject" | "site"> & { site: Site | undefined };

/** The visibilities whose announcement covers a change. A field on its way out may first become optional. */
const ANNOUNCED_AS: Partial<Record<ChangeCode, readonly Transition["to"][]>> = {
  "field-removed": ["omit"],
  "required-field-removed": ["omit"],
  "field-optional": ["optional", "omit"],
  "field-required": ["required"],
  "required-field-added": ["required"],
};

/** Turns the differences between two payload schemas into changes, each with its verdict and witness. */
export class PayloadComparer {
  readonly #proofs: Proofs = new Map();
  // A method mostly sends a capability's own schema, and then has the same findings.
  readonly #findings = new Map<Pair, Map<string, Finding[]>>();

  constructor(
    readonly sets: Sets,
    readonly views: Views,
    readonly graph: PairGraph,
    readonly witnesses: boolean,
  ) {}

  changesOf(entry: Entry): Change[] {
    const { subject, method, parent, view, viewBefore = view } = entry;
    const before = this.views.schemaAt("before", entry.before, viewBefore);
    const after = this.views.schemaAt("after", entry.after, view);
    const root = this.graph.pairOf(before, after);
    if (!root) return [];
    const known = this.#findings.get(root) ?? new Map<string, Finding[]>();
    const prover = new Prover({ before, after }, view.direction, this.views.lookup, this.#proofs);
    const findings =
      known.get(view.direction) ?? occurrencesUnder(root).map((all) => this.#judge(all, entry, prover));
    this.#findings.set(root, known.set(view.direction, findings));
    const compared = { before: entry.before, after: entry.after, viewBefore };
    const about = { schema: addressOf(entry.after), ...view, subject, method, parent, entry: compared };
    return findings.map((finding) => ({
      ...finding,
      ...about,
      site: finding.site ?? entry.after,
    }));
  }

  #judge(occurrences: readonly Occurrence[], { view, viewBefore = view }: Entry, prover: Prover): Finding {
    const fewest = Math.min(...occurrences.map((one) => conditionsOf(one).length));
    const plainest = occurrences.filter((one) => conditionsOf(one).length === fewest);
    const [occurrence] = plainest as [Occurrence];
    const { delta, route, path } = occurrence;
    let { code, message } = delta;
    const cases = new Set(plainest.map((one) => conditionsOf(one).join(" and ")));
    if (fewest > 0) message += ` This applies ${[...cases].join(", and ")}.`;
    // Inside one case of a value, a rule may be made up for by another case.
    const needsProof = route.some((edge) => edge.step === undefined) && dependsOnValidity(code);
    const witness = this.witnesses || needsProof ? prover.witnessOf(occurrences) : undefined;
    const doubt = needsProof && !witness ? UNPROVEN : isHarmless(code, view.direction) && delta.doubt;
    if (doubt) [code, message] = ["undecided", `${message} ${doubt}`];
    const verdict = verdictOf(code, view.direction, doubt ? undefined : delta.roles);
    const transition = announcementOf(occurrence, this.sets.before, viewBefore);
    if (transition && verdict.severity === "breaking") {
      verdict.severity = "risky";
      message += ` A transition announced it: ${transition.description}`;
    }
    const proof = this.witnesses && witness && { witness };
    return {
      code,
      ...verdict,
      path,
      message,
      ...proof,
      cause: delta.cause ?? delta.message,
      site: delta.site,
    };
  }
}

function conditionsOf({ route }: Occurrence): string[] {
  return route.flatMap((edge) => edge.when ?? []);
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
