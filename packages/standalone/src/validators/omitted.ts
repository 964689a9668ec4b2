import { setMember } from "@ucp/protocol/json/value";
import {
  applicable,
  branchesTaken,
  catchAllsOf,
  declarationsOf,
  everyBranch,
  isOmitted,
} from "../json-schema/applicable.js";
import { forEachSubschema, type Lookup, type Schema, type SchemaObject } from "../json-schema/schema.js";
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

/** The schemas that describe one value, with what has been worked out from them so far. */
interface Place {
  readonly schemas: readonly Schema[];
  readonly mayOmit: boolean;
  /** Set once it is known that no branch depends on the value. */
  shape?: Shape;
}

/** A place with its references and branches followed. */
interface Shape {
  readonly parts: readonly SchemaObject[];
  /** The names that it omits or declares, so that a sender cannot make it grow. */
  readonly members: ReadonlyMap<string, Place | "omitted">;
  /** Absent if the schemas tell one item from another. */
  readonly items: Place | undefined;
}

const MOST_SHAPES_KEPT = 2000;

/** Gives one result for each list of schemas, which keeps the places of a recursive schema finite. */
function byList<Item, Made>(make: (list: readonly Item[]) => Made): (list: readonly Item[]) => Made {
  const ids = new Map<Item, number>();
  const made = new Map<string, Made>();
  return (list) => {
    const key = list.map((item) => ids.get(item) ?? ids.set(item, ids.size).size - 1).join();
    const result = made.get(key) ?? make(list);
    if (made.size < MOST_SHAPES_KEPT) made.set(key, result);
    return result;
  };
}

/** The stripper throws a `RangeError` on a value that is too deep. */
export function stripperFor(root: Schema, scope: Scope): Stripper {
  const { lookup } = scope;
  const planner = plannerFor(scope);
  const known = new Map<Schema, boolean>();
  const isWorthVisiting = (schema: Schema): boolean =>
    known.get(schema) ?? known.set(schema, mayOmit(schema, lookup)).get(schema) === true;
  const placeOf = byList(
    (schemas: readonly Schema[]): Place => ({ schemas, mayOmit: schemas.some(isWorthVisiting) }),
  );
  const memberOf = (parts: readonly SchemaObject[], name: string): Place | "omitted" => {
    const declared = declarationsOf(parts, name);
    if (declared.length > 0) return placeOf(declared);
    return isOmitted(parts, name) ? "omitted" : placeOf(catchAllsOf(parts));
  };
  const itemOf = (parts: readonly SchemaObject[], index: number): Place =>
    placeOf(parts.map((part) => part.prefixItems?.[index] ?? part.items ?? true));
  const shapeOf = byList((parts: readonly SchemaObject[]): Shape => {
    const names = parts.flatMap((part) => [
      ...Object.keys(part.properties ?? {}),
      ...(part["x-ucp-omitted"] ?? []),
    ]);
    const members = new Map(names.map((name) => [name, memberOf(parts, name)]));
    return { parts, members, items: parts.some((part) => part.prefixItems) ? undefined : itemOf(parts, 0) };
  });

  function shapeAt(place: Place, value: object, depth: number): Shape {
    const holds = (schema: Schema): boolean => predicateFrom(planner.ruleOf(schema))(value, depth);
    const shape = shapeOf(applicable(place.schemas, lookup, (schema) => branchesTaken(schema, value, holds)));
    if (!shape.parts.some((part) => everyBranch(part).some((branch) => branch !== undefined)))
      place.shape = shape;
    return shape;
  }

  function visit(place: Place, value: object, path: Path, onOmitted: Parameters<Stripper>[1]): unknown {
    const { parts, members, items } = place.shape ?? shapeAt(place, value, path.length);
    const enter = (step: string | number, inner: Place, member: object): unknown => {
      checkDepth(path.push(step));
      const stripped = inner.mayOmit ? visit(inner, member, path, onOmitted) : member;
      path.pop();
      return stripped;
    };
    if (Array.isArray(value)) {
      const kept = value.map((item, index) =>
        isNested(item) ? enter(index, items ?? itemOf(parts, index), item) : item,
      );
      return kept.every((item, index) => item === value[index]) ? value : kept;
    }
    let copy: Record<string, unknown> | undefined;
    for (const name of Object.keys(value)) {
      const member = (value as Record<string, unknown>)[name];
      const inner = members.get(name) ?? (isNested(member) ? memberOf(parts, name) : undefined);
      if (inner === "omitted") {
        if (member === undefined) continue;
        onOmitted?.([...path, name]);
        copy ??= { ...value };
        delete copy[name];
      } else if (inner && isNested(member)) {
        const stripped = enter(name, inner, member);
        if (stripped === member) continue;
        copy ??= { ...value };
        setMember(copy, name, stripped);
      }
    }
    return copy ?? value;
  }

  const top = placeOf([root]);
  return (whole, onOmitted) =>
    top.mayOmit && isNested(whole) ? rememberingVerdicts(() => visit(top, whole, [], onOmitted)) : whole;
}

function isNested(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}
