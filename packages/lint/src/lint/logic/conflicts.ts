import { childOf, originOf, type SchemaObject, type Site } from "@ucp/core";
import { quote } from "../rule.js";
import { shutsOut } from "./closure.js";
import { setsLimit, whyEmpty } from "./emptiness.js";
import { type Merge, ownKeywords } from "./merges.js";

/** Two places that cannot both have their way. */
export interface Conflict {
  readonly earlier: Site;
  readonly later: Site;
  readonly reason: string;
}

/** The first part that leaves no value, unless it has none by itself. */
export function contradictionIn({ parts, lookup }: Merge): Conflict | undefined {
  const types = new Set(parts.flatMap(({ type }) => (type === undefined ? [] : String(type))));
  if (types.size < 2 && !parts.some(setsLimit)) return undefined;
  const whyNone = (some: readonly SchemaObject[]): string | undefined =>
    whyEmpty({ allOf: [...some] }, lookup);
  if (!whyNone(parts)) return undefined;
  const index = parts.findIndex((_, last) => whyNone(parts.slice(0, last + 1)));
  const part = parts[index];
  const reason = whyNone(parts.slice(0, index + 1));
  if (!part || !reason || whyNone([ownKeywords(part)])) return undefined;
  const bases = parts.slice(0, index);
  const rival = bases.find((base) => whyNone([ownKeywords(base), ownKeywords(part)])) ?? bases[0];
  const [earlier, later] = [originOf(rival ?? true), originOf(part)];
  return earlier && later && { earlier, later, reason };
}

/** The fields that one part declares and an earlier one refuses. */
export function* shutOutIn({ parts, lookup }: Merge): Iterable<Conflict> {
  for (const [index, base] of parts.entries()) {
    const earlier = originOf(base);
    const closes = base.additionalProperties === false || base.unevaluatedProperties === false;
    if (!earlier || !(closes || base.propertyNames !== undefined)) continue;
    for (const part of parts.slice(index + 1)) {
      const site = originOf(part);
      for (const [name, field] of Object.entries(part.properties ?? {})) {
        const keyword =
          field === false || base["x-ucp-omitted"]?.includes(name) ? undefined : shutsOut(base, name, lookup);
        if (!keyword || !site) continue;
        yield {
          earlier,
          later: childOf(site, "properties", name),
          reason: `${quote(name)} is shut out by "${keyword}"`,
        };
      }
    }
  }
}
