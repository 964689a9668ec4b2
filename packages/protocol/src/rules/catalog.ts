import { quote } from "../json/issue.js";
import { type Node, repeats } from "../json/node.js";
import type { Rule } from "./rule.js";

/** Any member besides these is a query, a filter or an extension's input. */
const NOT_INPUTS = new Set<unknown>(["context", "signals", "attribution", "pagination", "ucp"]);

const searchHasInput: Rule = {
  since: "2026-04-08",
  *check(request, { operation }) {
    if (operation !== "search_catalog") return;
    const isInput = (member: Node): boolean =>
      member.key === "filters" ? member.members().length > 0 : member.exists && !NOT_INPUTS.has(member.key);
    if (!request.members().some(isInput)) {
      yield request.issue(
        "search_input_missing",
        "A search needs a query, a filter or an extension's input.",
      );
    }
  },
};

const optionsAreSelectedOnce: Rule = {
  since: "2026-04-08",
  *check(request, { operation }) {
    if (operation !== "get_product") return;
    const selections = request.at("selected").items();
    for (const name of repeats(selections.map((option) => option.at("name")))) {
      yield name.issue("option_repeated", `The option ${quote(name.value)} is already selected.`);
    }
  },
};

const nextPageHasCursor: Rule = {
  since: "2026-04-08",
  *check(response) {
    const cursor = response.at("pagination", "cursor");
    if (response.at("pagination", "has_next_page").value === true && !cursor.text) {
      yield cursor.issue(
        "cursor_missing",
        "has_next_page is true, so a cursor is needed to reach that page.",
      );
    }
  },
};

const lookupListsProductsOnce: Rule = {
  since: "2026-04-08",
  *check(response) {
    const products = response.at("products").items();
    // Only a lookup correlates its variants with the request's inputs.
    const found = products.filter((product) => variantsOf(product).some((one) => one.at("inputs").exists));
    for (const id of repeats(found.map((product) => product.at("id")))) {
      yield id.issue("product_repeated", `The product ${quote(id.value)} is already in this response.`);
    }
  },
};

const unitPricesCompare: Rule = {
  since: "2026-08-25",
  *check(response) {
    for (const variant of [response.at("product"), ...response.at("products").items()].flatMap(variantsOf)) {
      const unitPrice = variant.at("unit_price");
      if (!unitPrice.exists) continue;
      const currency = unitPrice.at("currency");
      if (currency.value !== variant.at("price", "currency").value) {
        yield currency.issue("unit_price_mismatch", "A unit price must be in the currency of the price.");
      }
      const unit = unitPrice.at("reference", "unit");
      if (unit.value !== unitPrice.at("measure", "unit").value) {
        yield unit.issue(
          "unit_price_mismatch",
          "A unit price's measure and reference must have the same unit.",
        );
      }
    }
  },
};

function variantsOf(product: Node): Node[] {
  return product.at("variants").items();
}

export const catalogResponseRules = (): Rule[] => [
  nextPageHasCursor,
  lookupListsProductsOnce,
  unitPricesCompare,
];
export const catalogRequestRules = (): Rule[] => [searchHasInput, optionsAreSelectedOnce];
