import {
  childOf,
  type Document,
  declarationOf,
  declaredName,
  didYouMean,
  type JsonObject,
  loadSchemas,
  Projection,
  RESPONSE,
  rootOf,
  shippedReleases,
  valueAt,
} from "@ucp/core";

import { accepts } from "@ucp/core/sample";
import { type Analysis, refTo } from "../lint/analysis.js";
import { issuesOf } from "../lint/issues.js";
import { entitiesOf, isProfile, profileSchemaIn, variantsFor } from "../lint/profiles.js";
import { type Example, type Problem, quote, type Rule } from "../lint/rule.js";

function profile(version: string, capabilities: JsonObject): Example {
  return { "profile.json": { ucp: { version, services: {}, payment_handlers: {}, capabilities } } };
}

const ORDER = { "com.example.order": [{ version: "2026-05-01", schema: "https://example.com/order.json" }] };
const GIFT = {
  "com.example.gift": [
    { version: "2026-05-01", schema: "https://example.com/gift.json", extends: "com.example.order" },
  ],
};

export const invalidProfile: Rule = {
  code: "invalid-profile",
  severity: "error",
  summary: "A profile is invalid, or declares something that can never be active.",
  explanation:
    "A profile is checked against the profile schema of the release that its `ucp.version` names. Each extension needs a parent that can be active, handler ids must differ, and an entry's name must match that of the linted schema at its `schema` URL.",
  wrong: profile("2026-04-08", GIFT),
  right: profile("2026-04-08", { ...ORDER, ...GIFT }),
  async *check(analysis) {
    for (const document of analysis.documents.filter(isProfile)) {
      yield* schemaFaults(document);
      yield* orphans(document);
      yield* entityFaults(document, analysis);
    }
  },
};

export const uncheckedProfile: Rule = {
  code: "unchecked-profile",
  severity: "warning",
  summary: "A profile names a release that is not shipped.",
  explanation: "There is no schema to check its shape against. The other checks on profiles still run.",
  wrong: profile("2026-04-09", ORDER),
  right: profile("2026-04-08", ORDER),
  check: ({ documents }) =>
    documents
      .filter((document) => isProfile(document) && releaseOf(document) === undefined)
      .map((document) => ({
        at: childOf(rootOf(document), "ucp", "version"),
        message: "This profile names no shipped release, so its shape was not checked.",
        remedy: `The releases are ${shippedReleases().join(", ")}.`,
      })),
};

function releaseOf({ value }: Document): string | undefined {
  const version = declarationOf(value)?.version;
  return shippedReleases().find((release) => release === version);
}

async function* schemaFaults(document: Document): AsyncIterable<Problem> {
  const release = releaseOf(document);
  if (release === undefined) return;
  const set = loadSchemas({ release });
  const { lookup } = new Projection(set, RESPONSE);
  const schema = profileSchemaIn(set.documents, lookup);
  const variants = schema ? variantsFor(document, schema).map(refTo) : [];
  const [likeliest] = variants;
  if (!likeliest || variants.some((variant) => accepts(variant, document.value, lookup))) return;
  for (const { path, message } of await issuesOf(likeliest, lookup, document.value)) {
    yield {
      at: childOf(rootOf(document), ...path),
      message,
      remedy: `Follow the profile schema of ${release}.`,
    };
  }
}

/** Negotiation prunes an extension until one of its parents is active, so a cycle is pruned whole. */
function orphans(document: Document): Problem[] {
  const capabilities = declarationOf(document.value)?.capabilities ?? [];
  const active = new Set<string>();
  for (let before = -1; before < active.size; ) {
    before = active.size;
    for (const { name, extends: parents } of capabilities) {
      if (parents.length === 0 || parents.some((parent) => active.has(parent))) active.add(name);
    }
  }
  return capabilities
    .filter(({ name }) => !active.has(name))
    .map(({ name, extends: parents, pointer }) => ({
      at: childOf({ document, pointer }, "extends"),
      message: `${quote(name)} can never be active, because this profile offers no parent of it (${parents.join(", ")}).`,
      remedy: `${didYouMean(parents[0] ?? "", active)}Declare a parent, or remove the extension.`,
    }));
}

function* entityFaults(document: Document, analysis: Analysis): Iterable<Problem> {
  const handlerIds = new Set<unknown>();
  for (const { registry, name, site, entry } of entitiesOf(document)) {
    if (registry === "payment_handlers" && typeof entry.id === "string") {
      const message = `Another handler has the id ${quote(entry.id)}.`;
      if (handlerIds.has(entry.id)) yield { at: childOf(site, "id"), message, remedy: "Give each its own." };
      handlerIds.add(entry.id);
    }
    const target = analysis.documents.find(
      ({ id }) => id !== undefined && id === valueAt(childOf(site, "schema")),
    );
    const declared = target && declaredName(target);
    if (declared === undefined || declared === name) continue;
    const message = `This is the schema of ${quote(declared)}, not of ${quote(name)}.`;
    yield { at: childOf(site, "schema"), message, remedy: "Correct the name or the URL." };
  }
}
