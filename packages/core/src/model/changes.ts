import { refsOf } from "@ucp/standalone/json-schema/schema";
import { keyOf } from "../load/document.js";
import type { SchemaSet } from "../load/schema-set.js";
import { type Definition, type Model, nameOfRef } from "./model.js";

/** The paths of the documents whose text and references are as before, and of all that those lead to. */
export function unchangedDocuments(before: SchemaSet, now: SchemaSet): Set<string> {
  const same = new Map<string, string[]>();
  for (const old of before.documents) {
    const document = now.documentAt(old.path);
    if (document?.file !== old.file || document.text !== old.text) continue;
    const targets = now.references.followedFrom(document);
    const followed = [...before.references.followedFrom(old)];
    // A reference that has not been followed again may lead elsewhere now.
    const leadsAlike = followed.every(([ref, site]) => {
      const target = targets.get(ref);
      return target !== undefined && keyOf(target) === keyOf(site);
    });
    const reached = followed.map(([, site]) => site.document.path);
    if (leadsAlike) same.set(old.path, reached);
  }
  return selfContained(same);
}

/** The names of the definitions that are as before, with all that they refer to. */
export function unchangedDefinitions(before: Model, now: Model, documents: ReadonlySet<string>): Set<string> {
  const [describeOld, describe] = [describerOf(before), describerOf(now)];
  const same = new Map<string, string[]>();
  for (const [name, definition] of now.definitions) {
    const old = before.definitions.get(name);
    const path = now.set.siteOf(definition.key)?.document.path ?? "";
    if (old && documents.has(path) && describeOld(old) === describe(definition))
      same.set(name, [...refsOf(definition.schema)].map(nameOfRef));
  }
  return selfContained(same);
}

/** Being the body of a capability or extension shows in a type, and may be declared in another file. */
function describerOf({ capabilities, extensions }: Model): (definition: Definition) => string {
  const bodies = new Set([
    ...capabilities.flatMap(({ shapes }) => shapes.map(({ definition }) => definition.key)),
    ...extensions.flatMap(({ additions }) => additions.map(({ extended }) => extended.key)),
  ]);
  return (definition) => JSON.stringify([definition, bodies.has(definition.key)]);
}

/** The nodes from which no path leads out of the graph. */
function selfContained(edges: ReadonlyMap<string, readonly string[]>): Set<string> {
  const sources = new Map<string, string[]>();
  for (const [source, targets] of edges) {
    for (const target of targets) if (!sources.get(target)?.push(source)) sources.set(target, [source]);
  }
  const lost = new Set([...sources.keys()].filter((target) => !edges.has(target)));
  for (const node of lost) for (const source of sources.get(node) ?? []) lost.add(source);
  return new Set([...edges.keys()].filter((node) => !lost.has(node)));
}
