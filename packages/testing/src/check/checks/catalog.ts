import { quote } from "@ucp/protocol/json/issue";
import type { Node } from "@ucp/protocol/json/node";
import { checkRequestRules } from "@ucp/protocol/rules/check-rules";
import { type Check, verdict } from "../check.js";
import { answerOf, type Call, isAnswered, isProper, messagesOf } from "../traffic/call.js";
import type { Traffic } from "../traffic/traffic.js";
import { isUnserved } from "./responses.js";

const DEFAULT_LIMIT = 10;
const topics = ["catalog"] as const;

const productsOf = ({ payload }: Call): Node[] => payload.at("products").items();
const variantsOf = (product: Node): Node[] => product.at("variants").items();
const idOf = (node: Node): string | undefined => node.at("id").text;
const asked = ({ calls }: Traffic, operation: string): Call[] =>
  calls.filter(
    (call) => call.operation === operation && isProper(call) && isAnswered(call) && !isUnserved(call),
  );
const searches = (traffic: Traffic): Call[] =>
  asked(traffic, "search_catalog").filter(({ outcome }) => outcome === "result");

/** Equal for searches that differ only in their page. */
function questionOf({ input, exchange, release }: Call): string {
  return JSON.stringify([
    exchange.request.url,
    release,
    { ...(input.value as object), pagination: undefined },
  ]);
}

/** The ids of the products and variants that searches and lookups have shown. */
export function listedIds(traffic: Traffic): { products: Set<unknown>; variants: Set<unknown> } {
  const products = traffic.calls.filter(isProper).flatMap(productsOf);
  return { products: new Set(products.map(idOf)), variants: new Set(products.flatMap(variantsOf).map(idOf)) };
}

export const catalogChecks: Check[] = [
  {
    id: "catalog.paging",
    level: "must",
    rule: "A cursor leads on to products that have not been shown, until none is left.",
    page: "search#pagination",
    needs: "search with a second page",
    topics,
    *judge(traffic) {
      const shownBefore = new Map<string, unknown[]>();
      const sizes = new Map<string, number>();
      for (const call of asked(traffic, "search_catalog")) {
        const question = questionOf(call);
        const cursor = call.input.at("pagination", "cursor").text;
        const earlier = cursor === undefined ? [] : shownBefore.get(question + cursor);
        if (!earlier) continue;
        if (call.outcome !== "result") {
          if (cursor !== undefined) yield verdict(call, `Its own cursor gets ${answerOf(call)}.`, "status");
          continue;
        }
        const again = productsOf(call).find((product) => earlier.includes(idOf(product)));
        if (cursor !== undefined)
          yield verdict(call, again && `${quote(idOf(again))} was on an earlier page.`, again ?? "status");
        const shown = [...earlier, ...productsOf(call).map(idOf)];
        const page = call.payload.at("pagination");
        const known = sizes.get(question) ?? 0;
        if (page.at("has_next_page").value !== true && shown.length < known) {
          yield verdict(
            call,
            `The pages end after ${shown.length} of ${known} products.`,
            page.at("has_next_page"),
          );
        }
        sizes.set(question, Math.max(known, new Set(shown).size));
        shownBefore.set(question + page.at("cursor").text, shown);
      }
    },
  },
  {
    id: "catalog.page-size",
    level: "must",
    rule: "A page holds no more products than its limit, which is 10 by default.",
    page: "search#page-size",
    needs: "search",
    topics,
    follows: ["catalog.paging"],
    *judge(traffic) {
      for (const call of searches(traffic)) {
        const limit = call.input.at("pagination", "limit").value as number | undefined;
        const { length } = productsOf(call);
        const problem =
          length > (limit ?? DEFAULT_LIMIT) && `It holds ${length} for a limit of ${limit ?? DEFAULT_LIMIT}.`;
        // A stated limit is only "a requested page size", while the bindings demand the default.
        yield verdict(call, problem, call.payload.at("products"), limit === undefined ? "must" : "should");
      }
    },
  },
  {
    id: "catalog.price-filter",
    level: "must",
    rule: "A price filter in the catalog's own currency is applied.",
    page: "search#price-filter",
    needs: "search with a price filter and a currency",
    topics,
    *judge(traffic) {
      for (const call of searches(traffic)) {
        const [filter, currency] = [
          call.input.at("filters", "price"),
          call.input.at("context", "currency").text,
        ];
        if (!filter.exists || !currency || messagesOf(call, "info", "warning").length > 0) continue;
        const { min = 0, max = Infinity } = filter.value as { min?: number; max?: number };
        const isOutside = (low: Node, high = low): boolean =>
          low.at("currency").value === currency &&
          (Number(low.at("amount").value) > max || Number(high.at("amount").value) < min);
        const stray = productsOf(call).find(
          (product) =>
            isOutside(product.at("price_range", "min"), product.at("price_range", "max")) &&
            variantsOf(product).every((one) => isOutside(one.at("price"))),
        );
        yield verdict(call, stray && `${quote(idOf(stray))} has no price in the range.`, stray ?? "status");
      }
    },
  },
  {
    id: "catalog.empty-search",
    level: "should",
    rule: "A search with no query and no filter is refused.",
    page: "search#search-inputs",
    needs: "empty search",
    topics,
    *judge(traffic) {
      for (const call of asked(traffic, "search_catalog")) {
        const issues = checkRequestRules(call.input.value, {
          operation: call.operation,
          version: call.release,
        });
        if (!issues.some(({ code }) => code === "search_input_missing")) continue;
        yield verdict(
          call,
          call.outcome === "result" && messagesOf(call, "error").length === 0 && "It is answered.",
          "status",
        );
      }
    },
  },
  {
    id: "catalog.lookup",
    level: "must",
    rule: "A lookup finds products and variants by id, says which id found each, and passes over unknown ids.",
    page: "lookup#supported-identifiers",
    needs: "lookup of an id that a search gave",
    topics,
    *judge(traffic) {
      const { products, variants } = listedIds(traffic);
      for (const call of asked(traffic, "lookup_catalog").filter(
        ({ input }) => !input.at("filters").exists,
      )) {
        const ids = call.input
          .at("ids")
          .items()
          .map(({ text }) => text);
        const known = ids.filter((id) => products.has(id) || variants.has(id));
        if (known.length === 0 || ids.length > DEFAULT_LIMIT) continue;
        if (call.outcome !== "result") {
          yield verdict(call, `It answers ${answerOf(call)}.`, "status");
          continue;
        }
        const inputs = productsOf(call)
          .flatMap(variantsOf)
          .flatMap((variant) => variant.at("inputs").items());
        const lost = known.find((id) => !inputs.some((input) => idOf(input) === id));
        yield verdict(
          call,
          lost && `No variant has ${quote(lost)} among its inputs.`,
          call.payload.at("products"),
        );
        const stray = inputs.find((input) => !ids.includes(idOf(input)));
        if (stray) yield verdict(call, `${quote(idOf(stray))} was not asked for.`, stray);
      }
    },
  },
  {
    id: "catalog.product",
    level: "must",
    rule: "get_product gives the product that was asked for, with a named variant first and its options selected.",
    page: "lookup#get-product-get_product",
    needs: "request for a product that a search gave",
    topics,
    *judge(traffic) {
      const { products, variants } = listedIds(traffic);
      for (const call of asked(traffic, "get_product").filter(({ input }) => !input.at("filters").exists)) {
        const id = idOf(call.input);
        if (!products.has(id) && !variants.has(id)) continue;
        if (call.outcome !== "result") {
          yield verdict(call, `${quote(id)} gets ${answerOf(call)}.`, "status");
          continue;
        }
        const product = call.payload.at("product");
        const found = (products.has(id) ? product : (variantsOf(product)[0] ?? product)).at("id");
        yield verdict(call, found.value !== id && `It is ${quote(found.value)}, not ${quote(id)}.`, found);
        const isConfigurable = product
          .at("options")
          .items()
          .some((option) => option.at("values").items().length > 1);
        const selected = product.at("selected");
        yield verdict(
          call,
          isConfigurable && !selected.exists && "The product has options, but no selection.",
          selected,
        );
      }
    },
  },
];
