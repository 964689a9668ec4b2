import type { Schema, SchemaObject } from "../../json-schema/schema.js";
import type { Path } from "../issue.js";
import { checkDepth } from "../values.js";

export type Predicate = (value: unknown, depth: number) => boolean;
export type Formats = Readonly<Record<string, (text: string) => boolean>>;

/** What the explainer needs to know beyond a schema itself. */
export interface Scope {
  readonly lookup: (ref: string) => Schema;
  /** The printed predicate of a reference's target, which lets valid parts of a value be passed over. */
  readonly predicateOf?: (ref: string) => Predicate | undefined;
  readonly formats: Formats;
  /** Compiles a pattern, in place of the native engine. */
  readonly regExp?: (source: string) => Pick<RegExp, "test">;
}

/** An issue before it is worded. Most faults belong to a union's other branches and never are. */
export interface Fault {
  readonly path: Path;
  readonly code: string;
  /** The value at the path or, for a missing member, the object that lacks it. */
  readonly value: unknown;
  /** Alternatives, any of which would have done. */
  readonly expected: readonly string[];
  /** Said instead of describing the value. */
  readonly found?: string;
  /** Said instead of what was expected and found. */
  readonly message?: string;
  /** Members of this array's items. A fault in one of them is the likely cause of this one. */
  readonly causes?: readonly string[];
  /** The erratum that would lift it. */
  readonly erratum?: string;
}

export type Rule = (value: unknown, trace: Trace) => void;

export interface Planner extends Scope {
  readonly regExp: NonNullable<Scope["regExp"]>;
  ruleOf(schema: Schema): Rule;
}

/** Makes the rule for one keyword or group of keywords, if the schema has it. */
export type RuleMaker = (schema: SchemaObject, planner: Planner) => Rule | undefined;

/** What a rule found in a value. The visits to one value form a list. */
interface Visit {
  readonly rule: Rule;
  readonly limit: number;
  readonly path: Path;
  readonly faults: readonly Fault[];
  readonly earlier: Visit | undefined;
}

/** Above this level, remembering visits costs more than repeating them. */
const SHALLOW = 5;
/** Unless this many more references than levels are open: shared bases can then double the work too. */
const FEW_BASES = 8;

/** One walk over a value: where it stands, and the faults so far. */
export class Trace {
  readonly faults: Fault[] = [];
  readonly limit: number;
  readonly path: Path;

  /** Shared with the attempts that this walk makes. */
  readonly walk: { openRefs: number; visits?: Map<unknown, Visit> };

  constructor(limit: number, path: Path, walk = { openRefs: 0 }) {
    this.limit = limit;
    this.path = path;
    this.walk = walk;
  }

  get isFull(): boolean {
    return this.faults.length >= this.limit;
  }

  /** A member keeps its first fault: those that other schemas find in it are the same mistake. */
  add(fault: Fault): void {
    if (!this.isFull && !this.faults.some(({ path }) => isSamePath(path, fault.path)))
      this.faults.push(fault);
  }

  fail(code: string, value: unknown, expected: readonly string[], details?: Partial<Fault>): void {
    this.add({ path: this.path.slice(), code, value, expected, ...details });
  }

  failAt(step: string | number, code: string, message: string, object?: unknown): void {
    this.add({ path: [...this.path, step], code, value: object, expected: [], message });
  }

  enter(step: string | number, value: unknown, rule: Rule): void {
    if (this.isFull) return;
    checkDepth(this.path.push(step));
    rule(value, this);
    this.path.pop();
  }

  /** The faults that a rule finds here, kept apart from this walk's. */
  attempt(rule: Rule, value: unknown, limit: number): Fault[] {
    const trace = new Trace(limit, this.path, this.walk);
    rule(value, trace);
    return trace.faults;
  }

  /** Applies a rule once, however many branches ask. Under recursion the repeats would double at each level. */
  applyOnce(rule: Rule, value: unknown): void {
    const { path, walk } = this;
    const hasFewBases = walk.openRefs++ - path.length < FEW_BASES;
    if (hasFewBases && (path.length < SHALLOW || typeof value !== "object")) rule(value, this);
    else this.applyRemembered(rule, value);
    walk.openRefs--;
  }

  private applyRemembered(rule: Rule, value: unknown): void {
    const { limit, path } = this;
    this.walk.visits ??= new Map();
    const { visits } = this.walk;
    // Equal scalars stand in many places, and only the visits to the present one can be of use.
    if (!isSamePath(visits.get(value)?.path ?? path, path)) visits.delete(value);
    let visit = visits.get(value);
    while (visit && !(visit.rule === rule && visit.limit === limit)) visit = visit.earlier;
    if (!visit) {
      const faults = this.attempt(rule, value, limit);
      visit = { rule, limit, path: path.slice(), faults, earlier: visits.get(value) };
      visits.set(value, visit);
    }
    for (const fault of visit.faults) this.add(fault);
  }

  accepts(rule: Rule, value: unknown): boolean {
    return this.attempt(rule, value, 1).length === 0;
  }

  acceptsItem(rule: Rule, items: readonly unknown[], index: number): boolean {
    return this.accepts((item, trace) => trace.enter(index, item, rule), items[index]);
  }
}

export function isSamePath(left: Path, right: Path): boolean {
  return left.length === right.length && left.every((step, index) => step === right[index]);
}
