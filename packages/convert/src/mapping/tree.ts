import { parsePointer } from "@ucp/protocol/json/pointer";
import type { Change, Step, Subject } from "./step.js";

export type Way = "forward" | "backward";

interface Rule<Context> {
  readonly step: string;
  readonly pattern: readonly string[];
  readonly change: Change<Context>;
}

/** The edits of all steps, merged by path so that one walk applies them. */
export interface Tree<Context> {
  readonly name: string;
  readonly rules: readonly Rule<Context>[];
  readonly named: readonly Tree<Context>[];
  readonly others: Tree<Context> | undefined;
}

export function treeOf<Context>(steps: readonly Step<Context>[], way: Way, subject: Subject): Tree<Context> {
  const rules = (way === "forward" ? steps : steps.toReversed()).flatMap(({ name, edits }) =>
    edits.flatMap(({ at, kinds = [subject.kind], direction = subject.direction, [way]: change }) =>
      change && kinds.includes(subject.kind) && direction === subject.direction
        ? [at].flat().map((pointer) => ({ step: name, pattern: patternOf(pointer, name), change }))
        : [],
    ),
  );
  return branch("", rules, 0);
}

function patternOf(pointer: string, step: string): string[] {
  if (pointer === "" || pointer.startsWith("/")) return parsePointer(pointer);
  throw new TypeError(`The step "${step}" has an edit at "${pointer}". Start it with a slash.`);
}

function branch<Context>(name: string, rules: readonly Rule<Context>[], depth: number): Tree<Context> {
  const names = new Set(rules.flatMap(({ pattern }) => pattern[depth] ?? []));
  const below = (next: string): Tree<Context> =>
    branch(
      next,
      rules.filter(({ pattern }) => pattern[depth] === next || pattern[depth] === "*"),
      depth + 1,
    );
  const others = names.delete("*") ? below("*") : undefined;
  return {
    name,
    rules: rules.filter(({ pattern }) => pattern.length === depth),
    named: [...names].map(below),
    others,
  };
}
