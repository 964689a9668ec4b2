import { DiagnosticError, errorDiagnostic } from "@ucp/core";
import { type Path, quote } from "@ucp/protocol/json/issue";
import { getMember, isObject, type Json, setMember } from "@ucp/protocol/json/value";
import { toJsonPath } from "@ucp/protocol/json-path/format";
import { parseJsonPath } from "@ucp/protocol/json-path/parse";

export interface Override {
  readonly path: Path;
  /** Nothing removes the member. */
  readonly value: Json | undefined;
}

export function overridesOf(set: Readonly<Record<string, unknown>>): Override[] {
  return Object.entries(set).map(([place, value]) => ({
    path: pathOf(place),
    value: value === undefined ? undefined : JSON.parse(JSON.stringify(value)),
  }));
}

function pathOf(place: string): Path {
  const query = parseJsonPath(place.startsWith("$") ? place : `$${place.startsWith("[") ? "" : "."}${place}`);
  const steps = (query?.segments ?? []).map(({ descends, selectors: [only, ...others] }) => {
    if (descends || others.length > 0) return undefined;
    if (only?.kind === "index") return only.index >= 0 ? only.index : undefined;
    return only?.kind === "name" ? only.name : undefined;
  });
  if (steps.length > 0 && steps.every((step) => step !== undefined)) return steps;
  const remedy = "Write it like line_items[0].quantity or signals['dev.ucp.buyer_ip'].";
  throw new DiagnosticError(
    errorDiagnostic("invalid-override", `${quote(place)} names no single place.`, remedy),
  );
}

/** Makes the objects on the way. Gives the path of an array that is too short, or of a value that has no members. */
export function applyOverride(root: Json, { path, value }: Override): string | undefined {
  let holder: Json | undefined = root;
  for (const [index, step] of path.entries()) {
    const isLast = index === path.length - 1;
    const empty = typeof path[index + 1] === "number" ? [] : {};
    if (typeof step === "number" && Array.isArray(holder)) {
      if (step >= holder.length + (isLast && value !== undefined ? 1 : 0))
        return toJsonPath(path.slice(0, index + 1));
      if (isLast) holder.splice(step, 1, ...(value === undefined ? [] : [structuredClone(value)]));
      holder = holder[step];
    } else if (typeof step === "string" && isObject(holder)) {
      const present: Json | undefined = getMember(holder, step);
      if (value === undefined && (isLast || present === undefined)) return void delete holder[step];
      setMember(holder, step, isLast ? structuredClone(value ?? null) : (present ?? empty));
      holder = getMember(holder, step);
    } else return toJsonPath(path.slice(0, index + 1));
  }
  return undefined;
}
