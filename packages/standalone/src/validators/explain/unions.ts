import { MAX_ISSUES } from "@ucp/protocol/json/issue";
import type { Schema, SchemaObject } from "../../json-schema/schema.js";
import { type Fault, isSamePath, type Rule, type RuleMaker, type Trace } from "./trace.js";
import { listAll, quote } from "./wording.js";

/** How strongly a fault suggests that its branch was not the one meant. */
function weightOf({ path, code }: Fault, depth: number): number {
  const below = path.length - depth;
  if (below === 0 && /^(type|const|enum|false)$/.test(code)) return 1e6;
  if (below === 1 && code === "const") return 1e4;
  if (below === 1 && code === "enum") return 2;
  // A branch that got further into the value understood more of it.
  return 1 + (code === "required" ? 0.2 : 0.1) / (below + 1);
}

/** The same member of the wrong type or value in every branch, as with a tag that none of them knows. */
function sharedFault(branches: readonly Fault[][], depth: number): Fault | undefined {
  const isMismatch = ({ path, code }: Fault): boolean =>
    path.length <= depth + 1 && /^(type|const|enum)$/.test(code);
  for (const fault of branches[0]?.filter(isMismatch) ?? []) {
    const alike = branches.map((faults) =>
      faults.find((one) => isMismatch(one) && isSamePath(one.path, fault.path)),
    );
    const expected = [...new Set(alike.flatMap((one) => one?.expected ?? []))];
    // If every branch wants the same of it, it does not tell them apart.
    if (alike.includes(undefined) || expected.length === fault.expected.length) continue;
    return { ...fault, expected, code: fault.code === "type" ? "type" : "enum" };
  }
  return undefined;
}

/** Reports the faults of the branch that the value was meant to match. */
function blameNearest(code: string, rules: readonly Rule[], value: unknown, trace: Trace): void {
  const depth = trace.path.length;
  const branches = rules.map((rule) => trace.attempt(rule, value, Math.max(trace.limit, MAX_ISSUES)));
  const scores = branches.map((faults) => faults.reduce((sum, fault) => sum + weightOf(fault, depth), 0));
  const ofRightType = branches.filter((_, index) => (scores[index] ?? 0) < 1e6);
  const shared = sharedFault(ofRightType.length > 0 ? ofRightType : branches, depth);
  const best = Math.min(...scores);
  const nearest = branches.filter((_, index) => scores[index] === best);
  const missing = new Set(
    nearest.map(([first, second]) =>
      !second && first?.code === "required" && first.path.length === depth + 1
        ? quote(first.path[depth])
        : "",
    ),
  );
  if (shared) trace.add(shared);
  else if (missing.size > 1 && !missing.has("")) {
    trace.fail(code, value, [`a field ${listAll([...missing])}`], { found: "none of them" });
  } else for (const fault of nearest[0] ?? []) trace.add(fault);
}

/** A reference is a generated name, or a file's path with a pointer. */
function nameOfBranch(branch: Schema, index: number): string {
  return (branch as SchemaObject).$ref?.replace(/^.*[/\\]|#$/g, "") || `form ${index + 1}`;
}

function union(code: "anyOf" | "oneOf"): RuleMaker {
  return (schema, planner) => {
    const rules = schema[code]?.map(planner.ruleOf);
    if (!rules) return undefined;
    const names = schema[code]?.map(nameOfBranch) ?? [];
    return (value, trace) => {
      const accepts = (rule: Rule): boolean => trace.accepts(rule, value);
      const matches = code === "anyOf" ? Number(rules.some(accepts)) : rules.filter(accepts).length;
      if (matches === 1) return;
      if (matches === 0 && trace.limit > 1) blameNearest(code, rules, value, trace);
      else {
        const matching = trace.limit > 1 ? names.filter((_, index) => accepts(rules[index] as Rule)) : [];
        trace.fail(code, value, ["a match for exactly one of the allowed forms"], {
          found: `${matches} matches: ${listAll(matching, "and")}`,
        });
      }
    };
  };
}

export const anyOf: RuleMaker = union("anyOf");
export const oneOf: RuleMaker = union("oneOf");

export const not: RuleMaker = ({ not: forbidden }, planner) => {
  if (forbidden === undefined) return undefined;
  const rule = planner.ruleOf(forbidden);
  const body = typeof forbidden === "object" ? forbidden : {};
  const [name, ...others] = body.properties ? [] : (body.required ?? []);
  const values = body.const === undefined ? body.enum : [body.const];
  const expected = [values ? `anything but ${listAll(values.map(quote))}` : "a value of another form"];
  return (value, trace) => {
    if (!trace.accepts(rule, value)) return;
    if (name === undefined || typeof value !== "object" || !value || Array.isArray(value)) {
      trace.fail("not", value, expected);
    } else {
      const where = others.length > 0 ? `together with ${listAll(others.map(quote), "and")}` : "here";
      trace.failAt(name, "not", `The field ${quote(name)} is not allowed ${where}.`);
    }
  };
};

export const conditional: RuleMaker = (schema, planner) => {
  if (schema.if === undefined) return undefined;
  const condition = planner.ruleOf(schema.if);
  const whenMet = planner.ruleOf(schema.then ?? true);
  const otherwise = planner.ruleOf(schema.else ?? true);
  return (value, trace) => (trace.accepts(condition, value) ? whenMet : otherwise)(value, trace);
};
