import {
  compareText,
  type Diagnostic,
  DiagnosticError,
  type Place,
  placeOf,
  RESPONSE,
  releaseFolder,
  viewKey,
} from "@ucp/core";
import type { Finding } from "@ucp/core/internal/report/index";
import { RULES } from "../rules/index.js";
import { Analysis, type AnalysisOptions } from "./analysis.js";
import { isPlainData, type LoadedSet, loadSets } from "./load.js";
import type { Level, Problem, Rule } from "./rule.js";
import { Levels, type SettingOptions } from "./settings.js";

export interface LintOptions extends AnalysisOptions, SettingOptions {}

export interface LintFinding extends Finding {
  severity: "error" | "warning";
  place: Place;
}

export interface LintResult {
  /** The absolute path of each file that was checked. */
  files: string[];
  /** Those of `files` that were passed over, because they are no schema, service document or profile. */
  skipped: string[];
  /** In the order of file, line and column. */
  findings: LintFinding[];
}

export interface RunHooks {
  /** Texts to lint in place of those on disk. */
  readonly edited?: ReadonlyMap<string, string>;
  /** Called for each set of schemas. */
  onSet?(analysis: Analysis, findings: readonly LintFinding[]): void;
}

export async function runRules(
  path: string,
  options: LintOptions,
  { edited, onSet }: RunHooks = {},
): Promise<LintResult> {
  if (options.release !== undefined) releaseFolder(options.release);
  const levels = new Levels(RULES, options);
  const sets = loadSets(path, options, edited);
  const findings: LintFinding[][] = [];
  for (const loaded of sets) {
    const unreadable = loaded.set.diagnostics.filter(({ code }) => code === "file-error");
    if (unreadable.length > 0) throw new DiagnosticError(unreadable);
    const analysis = new Analysis(loaded.set, loaded.documents, options);
    const own = (await lintSet(loaded, analysis, levels)).sort(byPlace);
    onSet?.(analysis, own);
    findings.push(own);
  }
  return {
    files: sets.flatMap(({ files }) => files).sort(compareText),
    skipped: sets.flatMap(({ documents, strays }) => [
      ...documents.filter(isPlainData).map(({ file }) => file),
      ...strays,
    ]),
    findings: findings.flat().sort(byPlace),
  };
}

async function lintSet(loaded: LoadedSet, analysis: Analysis, levels: Levels): Promise<LintFinding[]> {
  const { set } = loaded;
  const rules = RULES.filter((rule) => loaded.files.some((file) => levels.levelOf(rule, file) !== "off"));
  const problems = new Map<Rule, Problem[]>(rules.map((rule) => [rule, []]));
  for (const [rule, found] of problems) {
    await rule.prepare?.(analysis);
    for await (const problem of rule.check?.(analysis) ?? []) found.push(problem);
  }
  // Any rule's work may add to the set's diagnostics, so they are adopted last.
  const files = new Set(loaded.files);
  return [...problems].flatMap(([rule, found]) =>
    findingsOf(rule.code, [...adopted(rule, set.diagnostics, found), ...found], (file) =>
      files.has(file) ? levels.levelOf(rule, file) : "off",
    ),
  );
}

/** A problem that several views share becomes one finding that names them. */
function findingsOf(
  code: string,
  problems: readonly Problem[],
  levelIn: (file: string) => Level,
): LintFinding[] {
  const merged = new Map<string, [LintFinding, Set<string>]>();
  for (const { at, message, remedy, view } of problems) {
    const severity = levelIn(fileOf(at));
    if (severity === "off") continue;
    const place = "document" in at ? placeOf(at) : at;
    const identity = JSON.stringify([place.file, place.pointer ?? place.line, message]);
    const entry = merged.get(identity) ?? [{ code, severity, message, remedy, place }, new Set()];
    if (view) entry[1].add(viewKey(view) === viewKey(RESPONSE) ? "response" : `${view.op} ${view.direction}`);
    merged.set(identity, entry);
  }
  return [...merged.values()].map(([finding, views]) =>
    views.size > 0 ? { ...finding, details: [`In: ${[...views].join(", ")}`] } : finding,
  );
}

/** Where the rule has found the same place itself, its own wording stands. */
function adopted(
  { adopts = [] }: Rule,
  diagnostics: readonly Diagnostic[],
  found: readonly Problem[],
): Problem[] {
  const taken = new Set(found.map(({ at }) => `${fileOf(at)}#${at.pointer}`));
  return diagnostics.flatMap(({ code, place, message, remedy }) =>
    place && adopts.includes(code) && !taken.has(`${place.file}#${place.pointer}`)
      ? [{ at: place, message, remedy }]
      : [],
  );
}

function fileOf(at: Problem["at"]): string {
  return "document" in at ? at.document.file : at.file;
}

function byPlace({ place: left }: LintFinding, { place: right }: LintFinding): number {
  return (
    compareText(left.file, right.file) ||
    (left.line ?? 0) - (right.line ?? 0) ||
    (left.column ?? 0) - (right.column ?? 0)
  );
}
