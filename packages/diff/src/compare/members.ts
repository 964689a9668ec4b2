import {
  allOf,
  conjunctsOf,
  constrains,
  flatten,
  getMember,
  type Lookup,
  type Schema,
  type Site,
} from "@ucp/core";
import { memberSchemas, sampleOf, withMember, withoutMember } from "@ucp/core/sample";
import type { Comparison, Delta, Pair } from "./delta.js";
import { claim } from "./probe.js";
import { plainParts, type Shape, siteIn, siteOfKeyword } from "./shape.js";

interface Field {
  /** What applies to a member of this name, whether or not it is declared. */
  readonly schema: Schema;
  readonly isDeclared: boolean;
  readonly isRequired: boolean;
  readonly site: Site | undefined;
}

export function compareMembers(pair: Pair, comparison: Comparison): void {
  const { lookup } = comparison;
  const [before, after] = [namesIn(pair.before), namesIn(pair.after)];
  const added = after.filter((name) => !before.includes(name));
  const [successor] = added.length === 1 && before.length === after.length ? added : [];
  for (const name of [...before, ...added]) {
    const [old, fresh] = [fieldOf(pair.before, name), fieldOf(pair.after, name)];
    const delta = comparePresence(name, old, fresh, lookup);
    const isRenamed =
      successor !== undefined &&
      !after.includes(name) &&
      comparison.identical(old.schema, fieldOf(pair.after, successor).schema);
    const hint = isRenamed ? ` It may have been renamed to "${successor}".` : "";
    if (delta) pair.deltas.push({ ...delta, message: delta.message + hint });
    if (delta?.code.endsWith("added")) pair.deltas.push(...compareWithMapRule(name, old, fresh, lookup));
    else if (!delta || /^field-(required|optional)$/.test(delta.code)) {
      const enclose = (inner: Schema): Schema => withMember(name, inner);
      comparison.descend(pair, old.schema, fresh.schema, { step: name, enclose });
      pair.deltas.push(...compareNotices(name, old, fresh, lookup));
    }
  }
  compareOtherMembers(pair, [...before, ...added], comparison);
}

/** A new field is not harmless if the rule for undeclared members already gave that name a meaning. */
function compareWithMapRule(name: string, old: Field, fresh: Field, lookup: Lookup): Delta[] {
  if (!isRule(old.schema, lookup)) return [];
  const about = {
    field: name,
    site: fresh.site,
    message: `"${name}" has rules of its own, where it had those of any member.`,
  };
  const onlyIn = ({ schema }: Field, other: Field): Schema | undefined => {
    const goal = { allOf: [schema, { not: other.schema }] };
    return sampleOf(goal, lookup) === undefined ? undefined : withMember(name, goal);
  };
  const [lost, gained] = [onlyIn(old, fresh), onlyIn(fresh, old)];
  return [
    ...(lost ? [{ ...about, code: "constraint-tightened", lost } as const] : []),
    ...(gained ? [{ ...about, code: "constraint-loosened", gained } as const] : []),
  ];
}

export function namesIn(shape: Shape): string[] {
  return [
    ...new Set(
      plainParts(shape).flatMap((part) => [...Object.keys(part.properties ?? {}), ...(part.required ?? [])]),
    ),
  ];
}

export function fieldOf(shape: Shape, name: string): Field {
  const parts = plainParts(shape);
  const declarer = parts.find((part) => getMember(part.properties, name) !== undefined);
  const requirer = parts.find((part) => part.required?.includes(name));
  return {
    schema: allOf(parts.flatMap((part) => memberSchemas(part, name))),
    isDeclared: declarer !== undefined,
    isRequired: requirer !== undefined,
    site: siteIn(declarer, "properties", name) ?? siteIn(requirer, "required"),
  };
}

function isRule(schema: Schema, lookup: Lookup): boolean {
  return Object.keys(flatten(schema, lookup) || {}).some(constrains);
}

function comparePresence(name: string, old: Field, fresh: Field, lookup: Lookup): Delta | undefined {
  const absent = withoutMember(name);
  /** Members that `field` accepts and `other` refuses, where one of the two does not declare the name. */
  const onlyIn = (field: Field, other: Field): Schema | undefined =>
    other.schema === false || isRule(other.schema, lookup)
      ? withMember(name, { allOf: [field.schema, { not: other.schema }] })
      : undefined;
  const about = { field: name, site: fresh.site ?? old.site };
  if (old.isDeclared && !fresh.isDeclared && !fresh.isRequired && old.schema !== false) {
    const code = old.isRequired ? "required-field-removed" : "field-removed";
    const gained = old.isRequired ? absent : onlyIn(fresh, old);
    return { ...about, code, message: `"${name}" is removed.`, gained, lost: onlyIn(old, fresh) };
  }
  if (fresh.isDeclared && !old.isDeclared && !old.isRequired && fresh.schema !== false) {
    const code = fresh.isRequired ? "required-field-added" : "field-added";
    const lost = fresh.isRequired ? absent : onlyIn(old, fresh);
    const message = `"${name}" is new and ${fresh.isRequired ? "required" : "optional"}.`;
    return { ...about, code, message, lost, gained: onlyIn(fresh, old) };
  }
  if (old.isRequired !== fresh.isRequired) {
    return fresh.isRequired
      ? { ...about, code: "field-required", message: `"${name}" is now required.`, lost: absent }
      : { ...about, code: "field-optional", message: `"${name}" is no longer required.`, gained: absent };
  }
  if ((old.schema === false) === (fresh.schema === false) || old.isDeclared === fresh.isDeclared)
    return undefined;
  const present = withMember(name, true);
  return fresh.schema === false
    ? { ...about, code: "constraint-tightened", message: `"${name}" is now forbidden.`, lost: present }
    : {
        ...about,
        code: "constraint-loosened",
        message: `"${name}" is no longer forbidden.`,
        gained: present,
      };
}

function compareNotices(name: string, old: Field, fresh: Field, lookup: Lookup): Delta[] {
  const [before, after] = [old, fresh].map(({ schema }) => {
    const parts = conjunctsOf(schema, lookup) || [];
    const transition = parts.findLast((part) => part["x-ucp-schema-transition"])?.["x-ucp-schema-transition"];
    return { to: transition?.to, deprecated: parts.some((part) => part.deprecated) };
  });
  const about = { code: "deprecated", field: name, site: fresh.site } as const;
  if (after?.to && after.to !== before?.to) {
    return [
      {
        ...about,
        message: `"${name}" is announced to become ${after.to === "omit" ? "omitted" : after.to}.`,
      },
    ];
  }
  return after?.deprecated && !before?.deprecated ? [{ ...about, message: `"${name}" is deprecated.` }] : [];
}

/** Compares what applies to the members that neither side names: one for each pattern, and one for the rest. */
function compareOtherMembers(pair: Pair, names: readonly string[], comparison: Comparison): void {
  const { lookup } = comparison;
  const parts = [...plainParts(pair.before), ...plainParts(pair.after)];
  if (!parts.some((part) => part.patternProperties || (part.additionalProperties ?? true) !== true)) return;
  const patterns = [...new Set(parts.flatMap((part) => Object.keys(part.patternProperties ?? {})))].map(
    (pattern) => ({ pattern }),
  );
  const nameRules = pair.after.rules.map(({ schema }) => schema.propertyNames ?? true);
  const kinds = [
    ...patterns,
    ...patterns.flatMap((one) =>
      patterns.filter((other) => other !== one).map((other) => ({ ...one, not: other })),
    ),
  ];
  for (const kind of [...kinds, { not: { anyOf: [false, ...patterns] } }]) {
    const name = sampleOf({ type: "string", allOf: [kind, ...nameRules], not: { enum: [...names] } }, lookup);
    if (typeof name !== "string") continue;
    const [old, fresh] = [fieldOf(pair.before, name).schema, fieldOf(pair.after, name).schema];
    if ((old === false) === (fresh === false)) {
      comparison.descend(pair, old, fresh, { step: "*", enclose: (inner) => withMember(name, inner) });
      continue;
    }
    const site =
      siteOfKeyword(pair.after, "additionalProperties") ?? siteOfKeyword(pair.before, "additionalProperties");
    const message = `Undeclared members are ${fresh === false ? "no longer" : "now"} allowed.`;
    claim(pair, { message, site, [fresh === false ? "lost" : "gained"]: withMember(name, true) }, lookup);
  }
}
