import { setMember } from "@ucp/protocol/json/value";
import {
  applicable,
  branchesTaken,
  catchAllsOf,
  declarationsOf,
  isOmitted,
} from "../json-schema/applicable.js";
import { forEachSubschema, type Lookup, type Schema } from "../json-schema/schema.js";
import { plannerFor } from "./explain/plan.js";
import type { Scope } from "./explain/trace.js";
import type { Path } from "./issue.js";
import { rememberingVerdicts } from "./once.js";
import { checkDepth } from "./values.js";
import { predicateFrom } from "./verdict.js";

/** Gives a value without the fields that its operation omits. What loses none is shared, not copied. */
export type Stripper = (value: unknown, onOmitted?: (path: Path) => void) => unknown;

function mayOmit(root: Schema, lookup: Lookup): boolean {
  const reached = new Set([root]);
  for (const schema of reached) {
    if (typeof schema === "boolean") continue;
    if (schema["x-ucp-omitted"]) return true;
    if (schema.$ref !== undefined) reached.add(lookup(schema.$ref));
    forEachSubschema(schema, (subschema) => reached.add(subschema));
  }
  return false;
}

/** The stripper throws a `RangeError` on a value that is too deep. */
export function stripperFor(root: Schema, scope: Scope): Stripper {
  const { lookup } = scope;
  const planner = plannerFor(scope);
  const known = new Map<Schema, boolean>();
  const isWorthVisiting = (schema: Schema): boolean =>
    known.get(schema) ?? known.set(schema, mayOmit(schema, lookup)).get(schema) === true;

  return (whole, onOmitted) => {
    const path: Path = [];
    const enter = (step: string | number, schemas: readonly Schema[], value: object): unknown => {
      checkDepth(path.push(step));
      const stripped = visit(schemas, value);
      path.pop();
      return stripped;
    };
    const visit = (schemas: readonly Schema[], value: object): unknown => {
      if (!schemas.some(isWorthVisiting)) return value;
      const holds = (schema: Schema): boolean => predicateFrom(planner.ruleOf(schema))(value, path.length);
      const parts = applicable(schemas, lookup, (schema) => branchesTaken(schema, value, holds));
      if (Array.isArray(value)) {
        const forItem = (index: number) =>
          parts.map((part) => part.prefixItems?.[index] ?? part.items ?? true);
        const items = value.map((item, index) =>
          isNested(item) ? enter(index, forItem(index), item) : item,
        );
        return items.every((item, index) => item === value[index]) ? value : items;
      }
      let copy: Record<string, unknown> | undefined;
      for (const [name, member] of Object.entries(value)) {
        if (member === undefined) continue;
        if (isOmitted(parts, name) && declarationsOf(parts, name).length === 0) {
          onOmitted?.([...path, name]);
          copy ??= { ...value };
          delete copy[name];
        } else if (isNested(member)) {
          const declared = declarationsOf(parts, name);
          const stripped = enter(name, declared.length > 0 ? declared : catchAllsOf(parts), member);
          if (stripped === member) continue;
          copy ??= { ...value };
          setMember(copy, name, stripped);
        }
      }
      return copy ?? value;
    };
    return isNested(whole) ? rememberingVerdicts(() => visit([root], whole)) : whole;
  };
}

function isNested(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}
