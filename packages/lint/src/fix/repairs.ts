import {
  childOf,
  type Document,
  isObject,
  type JsonObject,
  jsonEqual,
  rootOf,
  type Site,
  valueAt,
} from "@ucp/core";
import { TYPES, VISIBILITIES } from "@ucp/core/internal/project/keywords";
import { Node } from "@ucp/protocol/json/node";
import { profileFindings } from "@ucp/protocol/profiles/findings";
import { isVersion, RELEASES } from "@ucp/protocol/versions/releases";
import type { Analysis } from "../lint/analysis.js";
import { quote } from "../lint/rule.js";
import type { LintFinding } from "../lint/run.js";
import { operationsIn } from "../lint/vocabulary.js";
import { dialectRepair, draftRepair } from "./drafts.js";
import { type Repair, splitPointer } from "./edit.js";
import { keywordMeant, wordMeant } from "./spelling.js";

/** The rules that report keywords, of which some are an earlier draft's. */
const ON_KEYWORDS = new Set(["unknown-keyword", "invalid-keyword", "legacy-bound"]);

/** The repair of a finding. There is none unless just one change can be meant. */
export function repairFor(
  { code, place }: LintFinding,
  document: Document,
  analysis: Analysis,
): Repair | undefined {
  if (!place.pointer) return undefined;
  const site = { document, pointer: place.pointer };
  const [pointer, name] = splitPointer(site.pointer);
  const parent = { document, pointer };
  const holder = valueAt(parent);
  if (!isObject(holder)) return undefined;
  const modernized = ON_KEYWORDS.has(code) ? draftRepair(parent, holder, name) : undefined;
  const repair = modernized ?? slipRepair(code, site, holder, analysis);
  if (!repair || breaksReference(repair, document, analysis)) return undefined;
  const dialect = modernized && dialectRepair(site);
  if (!dialect) return repair;
  return { message: `${repair.message} ${dialect.message}`, edits: [...repair.edits, ...dialect.edits] };
}

function slipRepair(code: string, site: Site, holder: JsonObject, analysis: Analysis): Repair | undefined {
  const [pointer, name] = splitPointer(site.pointer);
  const renamed = (to: string | undefined): Repair | undefined =>
    to === undefined || Object.hasOwn(holder, to) || !/^[\w$]+$/.test(to)
      ? undefined
      : {
          message: `Rename ${quote(name)} to "${to}".`,
          edits: [{ kind: "rename", pointer: site.pointer, to }],
        };
  switch (code) {
    case "unknown-keyword":
      return renamed(keywordMeant(name, holder, pointer === ""));
    case "W003":
      return renamed(wordMeant(name, [...operationsIn(analysis), "transition"]));
    case "E004":
      return [site, childOf(site, "from"), childOf(site, "to")]
        .map((one) => respelt(one, VISIBILITIES))
        .find(Boolean);
    case "invalid-keyword": {
      const items = Array.isArray(holder.type) ? holder.type.map((_, index) => childOf(site, index)) : [];
      return name === "type"
        ? [site, ...items].map((one) => respelt(one, TYPES as string[])).find(Boolean)
        : undefined;
    }
    case "invalid-profile":
      return pointer === "" ? movedUnderUcp(site.document, name) : undefined;
    default:
      return undefined;
  }
}

function respelt(site: Site, words: readonly string[]): Repair | undefined {
  const word = valueAt(site);
  const value = typeof word === "string" ? wordMeant(word, words) : undefined;
  if (value === undefined) return undefined;
  return {
    message: `Change ${quote(word)} to "${value}".`,
    edits: [{ kind: "replace", pointer: site.pointer, value }],
  };
}

/** A list with entries would also have to be keyed by name, which is more than a move. */
function movedUnderUcp(profile: Document, name: string): Repair | undefined {
  const site = childOf(rootOf(profile), name);
  const isMisplaced = profileFindings(new Node(profile.value)).some(
    ({ code, path }) => code === "misplaced-member" && path.length === 1 && path[0] === name,
  );
  const value = valueAt(site);
  if (!isMisplaced) return undefined;
  const isListed =
    name === "capabilities" && valueAt(childOf(rootOf(profile), "ucp", "version")) === RELEASES[0];
  if (!isListed && name !== "version" && jsonEqual(value, [])) {
    const edits = [{ kind: "replace", pointer: site.pointer, value: {} }] as const;
    return { message: `Write the empty "${name}" as an object.`, edits };
  }
  const fits = name === "version" ? isVersion : isListed ? Array.isArray : isObject;
  if (!fits(value)) return undefined;
  return {
    message: `Move "${name}" under "ucp".`,
    edits: [{ kind: "move", pointer: site.pointer, into: "/ucp" }],
  };
}

function breaksReference({ edits }: Repair, document: Document, { tree }: Analysis): boolean {
  return edits.some(
    ({ kind, pointer }) =>
      kind !== "replace" &&
      tree.references.some(
        ({ target }) => target?.document === document && `${target.pointer}/`.startsWith(`${pointer}/`),
      ),
  );
}
