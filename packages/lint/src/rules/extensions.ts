import {
  basesOf,
  declaredName,
  definitionsAt,
  didYouMean,
  isContainer,
  type JsonObject,
  keyOf,
  rootOf,
  type Site,
  shapesAt,
} from "@ucp/core";
import { type Analysis, refTo } from "../lint/analysis.js";
import type { Composition } from "../lint/extensions.js";
import { type Conflict, contradictionIn, shutOutIn } from "../lint/logic/conflicts.js";
import { MergeFinder } from "../lint/logic/merges.js";
import { nameOfPlace, type Problem, quote, type Rule } from "../lint/rule.js";
import { extended, extension, one, STRING } from "./example-builders.js";

const GIFT = extended({ type: "object" }, { properties: { note: STRING } });

export const incompatibleExtensions: Rule = {
  code: "incompatible-extensions",
  severity: "error",
  summary: "Two extensions of one capability cannot be active together.",
  explanation:
    "Each fits the base, but they give one field types that exclude each other, or one closes an object that the other adds to.",
  wrong: {
    ...GIFT,
    "memo.json": extension("com.example.memo", { properties: { note: { type: "object" } } }),
  },
  right: {
    ...GIFT,
    "memo.json": extension("com.example.memo", { properties: { memo: { type: "object" } } }),
  },
  *check(analysis) {
    for (const composition of analysis.compositions) {
      const own = composition.additions.filter((addition) => analysis.isLinted(addition));
      yield* clashes(analysis, composition, own, own);
    }
  },
};

function checkoutExtension(fieldName: string) {
  const base = { $ref: "https://ucp.dev/2026-04-08/schemas/shopping/checkout.json" };
  const $defs = { "dev.ucp.shopping.checkout": { allOf: [base, { properties: { [fieldName]: STRING } }] } };
  return one({ name: "com.example.gift", $defs });
}

export const clashWithShipped: Rule = {
  code: "clash-with-shipped",
  severity: "warning",
  summary: "An extension cannot be active together with one of UCP's own.",
  explanation:
    "No business can offer both. It is only a warning, because yours may be meant to replace the other.",
  wrong: checkoutExtension("discounts"),
  right: checkoutExtension("gift_note"),
  *check(analysis) {
    for (const composition of analysis.compositions) {
      const own = composition.additions.filter((addition) => analysis.isLinted(addition));
      const shipped = composition.additions.filter((addition) => !own.includes(addition));
      yield* clashes(analysis, composition, shipped, own);
    }
  },
};

export const wrongParent: Rule = {
  code: "wrong-parent",
  severity: "error",
  summary: "An extension's definition is keyed by another name than the capability that it builds on.",
  explanation: "Composition finds the definition by its parent's name, so a misspelt key is never applied.",
  wrong: {
    ...GIFT,
    "gift.json": { name: "com.example.gift", $defs: { "com.example.ordre": { $ref: "order.json" } } },
  },
  right: {
    ...GIFT,
    "gift.json": { name: "com.example.gift", $defs: { "com.example.order": { $ref: "order.json" } } },
  },
  *check({ set, extensions }) {
    for (const { parentName, point } of extensions) {
      const bases = basesOf(set, point).filter(({ document }) => document !== point.document);
      const names = bases.flatMap(({ document }) => declaredName(document) ?? []);
      const whole = bases.find(({ document, pointer }) => pointer === "" && declaredName(document));
      if (!whole || names.includes(parentName)) continue;
      yield {
        at: point,
        message: `This definition is keyed ${quote(parentName)}, but it builds on ${quote(declaredName(whole.document))}.`,
        remedy: `${didYouMean(parentName, names)}Correct the key or the reference.`,
      };
    }
  },
};

const SEARCH = {
  name: "com.example.search",
  $defs: { search_request: STRING, search_response: { type: "object" } },
};
const RANKED: JsonObject = {
  allOf: [{ $ref: "search.json#/$defs/search_response" }, { properties: { rank: STRING } }],
};

export const noExtensionPoint: Rule = {
  code: "no-extension-point",
  severity: "warning",
  summary: "A definition builds on a capability, but stands where composition never looks.",
  explanation:
    "An extension is applied through the definition that bears its parent's name. A definition that another schema uses, or that is half of an operation of your own, is left alone.",
  wrong: {
    "search.json": SEARCH,
    "rank.json": { name: "com.example.rank", $defs: { ranked_response: RANKED } },
  },
  right: {
    "search.json": SEARCH,
    "rank.json": {
      name: "com.example.rank",
      $defs: { "com.example.search": { $defs: { search_response: RANKED } } },
    },
  },
  *check({ set, documents, extensions, tree }) {
    for (const document of documents.filter(declaredName)) {
      const parents = extensions.filter(({ point }) => point.document === document);
      const shapes = shapesAt(rootOf(document));
      const isOwnOperation = (site: Site): boolean => {
        const op = shapes.find((shape) => shape.site.pointer === site.pointer)?.view.op;
        return shapes.filter(({ view }) => view.op === op).length > 1;
      };
      for (const site of definitionsAt(rootOf(document))) {
        const isUsed =
          tree.nodeAt(site)?.referrers.length || parents.some(({ point }) => point.pointer === site.pointer);
        if (isUsed || isOwnOperation(site)) continue;
        const base = basesOf(set, site).find(
          (one) => one.document !== document && isPayloadOfCapability(one),
        );
        const name = base && declaredName(base.document);
        if (!base || parents.some(({ parentName }) => parentName === name)) continue;
        const inner = isContainer(base.document.value) ? base.pointer : "";
        yield {
          at: site,
          message: `This definition builds on ${quote(name)}, but it is never applied, because no definition has that name.`,
          remedy: `Move it to #/$defs/${name}${inner}.`,
        };
      }
    }
  },
};

function isPayloadOfCapability({ document, pointer }: Site): boolean {
  if (declaredName(document) === undefined) return false;
  return pointer === "" || shapesAt(rootOf(document)).some(({ site }) => site.pointer === pointer);
}

function* clashes(
  analysis: Analysis,
  { base, view }: Composition,
  firsts: readonly Site[],
  seconds: readonly Site[],
): Iterable<Problem> {
  const lookup = analysis.views.lookupIn(view);
  const conflictsOf = (additions: readonly Site[]): Conflict[] =>
    new MergeFinder().find([base, ...additions].map(refTo), lookup, view).flatMap((merge) => {
      const found = [contradictionIn(merge) ?? [], ...shutOutIn(merge)].flat();
      return found.length > 0 && analysis.isWhole({ allOf: [...merge.parts] }, lookup) ? found : [];
    });
  const all = [...new Set([...firsts, ...seconds])];
  if (all.length < 2 || firsts.length === 0) return;
  // Pairs are tried only if all together conflict, which keeps a clean run linear.
  if (conflictsOf(all).length === 0 && conflictsOf(all.toReversed()).length === 0) return;
  const identity = ({ earlier, later }: Conflict): string => [earlier, later].map(keyOf).sort().join();
  const known = new Set(all.flatMap((addition) => conflictsOf([addition])).map(identity));
  for (const second of seconds) {
    for (const first of firsts.filter(
      (other) => other !== second && all.indexOf(other) < all.indexOf(second),
    )) {
      for (const conflict of [...conflictsOf([first, second]), ...conflictsOf([second, first])]) {
        if (known.has(identity(conflict))) continue;
        known.add(identity(conflict));
        const { earlier, later, reason } = conflict;
        const [at, other] = analysis.isLinted(later) ? [later, earlier] : [earlier, later];
        const names = [first, second].map(({ document }) => declaredName(document) ?? document.path);
        yield {
          at: analysis.isLinted(at) ? at : second,
          message: `${names.join(" and ")} cannot be active together. This conflicts with ${nameOfPlace(other)}: ${reason}.`,
          remedy: "Rename one of the fields, or make the two agree.",
          view,
        };
      }
    }
  }
}
