import {
  childOf,
  getMember,
  isSchemaObject,
  LOWER_BOUNDS,
  originOf,
  readAnnotation,
  ruleFor,
  type SchemaObject,
  type Site,
  UPPER_BOUNDS,
  valueAt,
} from "@ucp/core";
import { accepts } from "@ucp/core/sample";
import type { Analysis } from "../lint/analysis.js";
import { contradictionIn, shutOutIn } from "../lint/logic/conflicts.js";
import { type Merge, ownKeywords } from "../lint/logic/merges.js";
import { nameOfPlace, type Problem, quote, type Rule } from "../lint/rule.js";
import { extended, STRING } from "./example-builders.js";

export const contradiction: Rule = {
  code: "contradiction",
  severity: "error",
  summary: "An extension or an `allOf` branch contradicts its base.",
  explanation:
    "Each part accepts some value, but no value satisfies them all, at the top or in a field at any depth. Narrowing is fine, as from `number` to `integer`.",
  wrong: extended({ properties: { wrap: { type: ["boolean", "null"] } } }, { properties: { wrap: STRING } }),
  right: extended(
    { properties: { wrap: { type: ["boolean", "null"] } } },
    { properties: { wrap: { type: "boolean" } } },
  ),
  *check(analysis) {
    for (const merge of analysis.merges) {
      const conflict = contradictionIn(merge);
      if (!conflict || !analysis.isWhole({ allOf: [...merge.parts] }, merge.lookup)) continue;
      const [at, other] = lintedFirst(analysis, conflict.later, conflict.earlier);
      yield {
        at,
        message: `No value satisfies both this and ${nameOfPlace(other)}: ${conflict.reason}.`,
        remedy: "Composition can only narrow. Agree with the base, or use a field of your own.",
        view: merge.view,
      };
    }
  },
};

export const closedBase: Rule = {
  code: "closed-base",
  severity: "error",
  summary: "An extension adds a field that its base shuts out.",
  explanation:
    "`additionalProperties: false`, `unevaluatedProperties: false` and `propertyNames` in a base also judge the fields that another branch adds, so a payload with the new field is invalid.",
  wrong: extended(
    { properties: { id: STRING }, additionalProperties: false },
    { properties: { note: STRING } },
  ),
  right: extended({ properties: { id: STRING } }, { properties: { note: STRING } }),
  *check(analysis) {
    for (const merge of analysis.merges) {
      for (const { later, earlier, reason } of shutOutIn(merge)) {
        if (!analysis.isWhole({ allOf: [...merge.parts] }, merge.lookup)) continue;
        yield {
          at: lintedFirst(analysis, later, earlier)[0],
          message: `${reason} at ${nameOfPlace(earlier)}.`,
          remedy: "Open the base, or declare the field in it.",
          view: merge.view,
        };
      }
    }
  },
};

export const weakenedRequired: Rule = {
  code: "weakened-required",
  severity: "error",
  summary: "An extension omits, or makes optional, a field that its base requires.",
  explanation: "The base still applies, so the field is still required and the annotation misleads.",
  wrong: extended(
    { required: ["id"], properties: { id: STRING } },
    { properties: { id: { ucp_request: "omit" } } },
  ),
  right: extended({ properties: { id: STRING } }, { properties: { id: { ucp_request: "omit" } } }),
  adopts: ["weakened-required"],
  *check(analysis) {
    for (const merge of analysis.merges) {
      for (const [earlier, later] of pairsIn(merge)) {
        for (const name of earlier.schema.required ?? []) {
          const field = childOf(later.site, "properties", name);
          const visibility = visibilityOf(analysis, field, merge);
          if (visibility !== "omit" && visibility !== "optional") continue;
          yield {
            at: lintedFirst(analysis, childOf(field, `ucp_${merge.view?.direction}`), earlier.site)[0],
            message: `${quote(name)} is required by ${nameOfPlace(earlier.site)}, so it cannot be made "${visibility}".`,
            remedy:
              "Composition can only narrow. Remove the annotation, or put it where the field is required.",
            view: merge.view,
          };
        }
      }
    }
  },
};

export const requiredButOmitted: Rule = {
  code: "required-but-omitted",
  severity: "warning",
  summary: "A view requires a field that its base omits from that view.",
  explanation:
    "A payload must then send a field that it is told to leave out, and none passes in strict mode. Annotate the field in the branch that requires it.",
  wrong: extended({ properties: { id: { ucp_request: "omit" } } }, { required: ["id"] }),
  right: extended(
    { properties: { id: { ucp_request: "omit" } } },
    { properties: { id: { ucp_response: "required" } } },
  ),
  *check(analysis) {
    for (const merge of analysis.merges) {
      for (const [earlier, later] of pairsIn(merge)) {
        for (const name of earlier.schema["x-ucp-omitted"] ?? []) {
          const isDeclared = merge.parts.some(({ properties }) => getMember(properties, name) !== undefined);
          if (isDeclared || !later.schema.required?.includes(name)) continue;
          yield {
            at: lintedFirst(analysis, childOf(later.site, "required"), earlier.site)[0],
            message: `${quote(name)} is required here, but ${nameOfPlace(earlier.site)} omits it.`,
            remedy: 'Require it only where it is sent, as with "ucp_response": "required".',
            view: merge.view,
          };
        }
      }
    }
  },
};

export const widenedBase: Rule = {
  code: "widened-base",
  severity: "warning",
  summary: "An extension lists a value, or sets a bound, beyond what its base allows.",
  explanation: "`allOf` intersects, so the base still refuses the new values.",
  wrong: extended(
    { properties: { via: { enum: ["post"] } } },
    { properties: { via: { enum: ["post", "drone"] } } },
  ),
  right: extended({ properties: { via: STRING } }, { properties: { via: { enum: ["post", "drone"] } } }),
  *check(analysis) {
    for (const merge of analysis.merges) {
      for (const [earlier, later] of pairsIn(merge)) {
        // A shared type that happens to be looser than its neighbour was not written to widen it.
        if (!analysis.tree.nodeAt(later.site)?.parent || !analysis.isWhole(earlier.schema, merge.lookup))
          continue;
        yield* widenings(earlier, later, merge);
      }
    }
  },
};

interface Part {
  readonly schema: SchemaObject;
  readonly site: Site;
}

function* pairsIn({ parts }: Merge): Iterable<[earlier: Part, later: Part]> {
  const placed = parts.flatMap((schema) => {
    const site = originOf(schema);
    return site ? [{ schema, site }] : [];
  });
  for (const [index, later] of placed.entries())
    for (const earlier of placed.slice(0, index)) yield [earlier, later];
}

function lintedFirst(analysis: Analysis, preferred: Site, other: Site): [Site, Site] {
  return analysis.isLinted(preferred) ? [preferred, other] : [other, preferred];
}

function visibilityOf({ set }: Analysis, field: Site, { view }: Merge): string | undefined {
  const schema = view && valueAt(field);
  if (!view || !isSchemaObject(schema)) return undefined;
  return ruleFor(readAnnotation(set, field, schema, view.direction), view.op)?.visibility;
}

function* widenings(earlier: Part, later: Part, { lookup, view }: Merge): Iterable<Problem> {
  const remedy = "Composition can only narrow. Change the base, or use a field of your own.";
  const listed = later.schema.enum ?? [];
  const refused = listed.filter((value) => !accepts(ownKeywords(earlier.schema), value, lookup));
  if (refused.length > 0 && refused.length < listed.length) {
    const message = `${nameOfPlace(earlier.site)} still refuses ${refused.map(quote).join(" and ")}.`;
    yield { at: childOf(later.site, "enum"), message, remedy, view };
  }
  for (const [bounds, sign] of [
    [LOWER_BOUNDS, 1],
    [UPPER_BOUNDS, -1],
  ] as const) {
    for (const bound of bounds) {
      if (!(sign * Number(later.schema[bound]) < sign * Number(earlier.schema[bound]))) continue;
      const message = `${nameOfPlace(earlier.site)} still holds "${bound}" at ${earlier.schema[bound]}.`;
      yield { at: childOf(later.site, bound), message, remedy, view };
    }
  }
}
