import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import {
  absoluteUri,
  childOf,
  type Diagnostic,
  SchemaSet,
  shippedReleases,
  shippedResolver,
  splitVersion,
} from "@ucp/core";
import type { Analysis } from "../lint/analysis.js";
import { type Problem, quote, type Rule } from "../lint/rule.js";
import type { Reference } from "../lint/tree.js";
import { field, one, STRING } from "./example-builders.js";

const CHECKOUT = "schemas/shopping/checkout.json";

export const missingFile: Rule = {
  code: "E002",
  severity: "error",
  summary: "A `$ref` names a file that does not exist.",
  explanation:
    "A reference is looked up by `$id` and then by path. A ucp.dev URL is looked up in a shipped release, without the network.",
  wrong: { ...field("note", { $ref: "notes.json" }), "note.json": STRING },
  right: { ...field("note", { $ref: "note.json" }), "note.json": STRING },
  *check(analysis) {
    yield* dangling(analysis, "missing-reference", (reference) => !whyUnchecked(reference, analysis));
    for (const { site, ref, target } of analysis.references) {
      // A copy of UCP's own sources that has lost a file must not pass on the shipped one.
      if (!target?.document.release || site.document.release || URL.canParse(ref)) continue;
      const [address = ""] = ref.split("#");
      if (existsSync(resolve(dirname(site.document.file), address))) continue;
      yield {
        at: childOf(site, "$ref"),
        message: `No file is at ${quote(address)}.`,
        remedy: `Add the file. To use the shipped schema, write ${target.document.id}.`,
      };
    }
  },
};

export const missingAnchor: Rule = {
  code: "E003",
  severity: "error",
  summary: "A `$ref` names a definition or an anchor that does not exist.",
  explanation: "`#` always means the file in which the reference is written.",
  wrong: one({ items: { $ref: "#/$defs/notes" }, $defs: { note: STRING } }),
  right: one({ items: { $ref: "#/$defs/note" }, $defs: { note: STRING } }),
  check: (analysis) =>
    dangling(analysis, "missing-anchor", ({ ref }) => !(analysis.options.compatible && isWebUrl(ref))),
};

export const uncheckedReference: Rule = {
  code: "unchecked-reference",
  severity: "warning",
  summary: "A `$ref` leads where the linter cannot follow.",
  explanation:
    "The linter never uses the network, so it cannot tell whether such a schema exists or what it says. The rules that would need it pass over the schemas that reach it.",
  wrong: field("note", { $ref: "https://example.com/note.json" }),
  right: {
    ...field("note", { $ref: "https://example.com/note.json" }),
    "note.json": { $id: "https://example.com/note.json", ...STRING },
  },
  *check(analysis) {
    const { set, references } = analysis;
    const missing = faultsByPlace(set.diagnostics, "missing-anchor");
    for (const reference of references) {
      const { site, ref, target } = reference;
      const remedy =
        target || missing.has(placeKey(reference)) ? undefined : whyUnchecked(reference, analysis);
      if (remedy) yield { at: childOf(site, "$ref"), message: `${quote(ref)} was not checked.`, remedy };
    }
  },
};

export const referenceLoop: Rule = {
  code: "reference-loop",
  severity: "error",
  summary: "A schema refers to itself without end.",
  explanation: "No validator can finish it. Recursion is fine when it goes down into a field or an item.",
  wrong: one({ allOf: [{ $ref: "#" }] }),
  right: field("next", { $ref: "#" }),
  adopts: ["reference-loop"],
};

export const mixedReleases: Rule = {
  code: "mixed-releases",
  severity: "error",
  summary: "One set of schemas refers to two releases.",
  explanation:
    "A payload belongs to one release. Keep the schemas for each release in a folder of their own.",
  wrong: one({
    anyOf: ["2026-04-08", "2026-01-23"].map((date) => ({ $ref: `https://ucp.dev/${date}/${CHECKOUT}` })),
  }),
  right: one({ $ref: `https://ucp.dev/2026-04-08/${CHECKOUT}` }),
  adopts: ["mixed-releases"],
};

function isWebUrl(ref: string): boolean {
  return /^https?:\/\//i.test(ref);
}

function placeKey({ site }: Reference): string {
  return `${site.document.file}#${site.pointer}/$ref`;
}

function faultsByPlace(diagnostics: readonly Diagnostic[], code: string): Map<string, Diagnostic> {
  const faults = diagnostics.filter((diagnostic) => diagnostic.code === code);
  return new Map(faults.map((fault) => [`${fault.place?.file}#${fault.place?.pointer}`, fault]));
}

function dangling(analysis: Analysis, code: string, isProven: (reference: Reference) => boolean): Problem[] {
  const faults = faultsByPlace(analysis.set.diagnostics, code);
  return analysis.references.flatMap((reference) => {
    const { place, message = "", remedy = "" } = (!reference.target && faults.get(placeKey(reference))) || {};
    return place && isProven(reference) ? [{ at: place, message, remedy }] : [];
  });
}

/** The remedy for a reference that gave nothing and yet may be right. */
function whyUnchecked({ site, ref }: Reference, { set, options, documents }: Analysis): string | undefined {
  const [address = ""] = ref.split("#");
  if (!isWebUrl(ref)) {
    const file = resolve(dirname(site.document.file), address);
    const isReported = set.diagnostics.some(({ place }) => place?.file === file) && documents.length > 1;
    return set.isBroken(file) && !isReported ? "That file does not parse. Lint it to see why." : undefined;
  }
  const url = absoluteUri(address, address) ?? address;
  const { version } = splitVersion(url);
  const releases = shippedReleases();
  if (options.compatible || !url.startsWith("https://ucp.dev/") || (version && !releases.includes(version))) {
    return "Lint a folder that holds a copy of that schema too.";
  }
  if (version || options.release || site.document.id?.startsWith("https://ucp.dev/")) return undefined;
  const holder = releases.findLast((release) => shippedResolver(release)(url, new SchemaSet()));
  return holder && `It is in release ${holder}. Put that date in the URL, or pass --release ${holder}.`;
}
