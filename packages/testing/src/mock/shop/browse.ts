import { quote } from "@ucp/protocol/json/issue";
import { checkRequestRules } from "@ucp/protocol/rules/check-rules";
import { ProtocolError } from "@ucp/server";
import type * as Ucp from "@ucp/types/2026-08-25";
import type { Catalog } from "./catalog.js";
import { notFound } from "./messages.js";
import type { Message } from "./types.js";

const PAGE = { usual: 10, largest: 50 };
const MOST_IDS = 50;

type Selection = Pick<Ucp.SelectedOption, "name" | "label">;

/** The shop has checked that it is not empty, which no array method keeps in a type. */
const some = <Item>(items: Item[]) => items as [Item, ...Item[]];

const has = (variant: Ucp.Variant, selections: readonly Selection[]): boolean =>
  selections.every(({ name, label }) =>
    variant.options?.some((one) => one.name === name && one.label === label),
  );

const featuredOf = (variants: Ucp.Variant[]): Ucp.Variant | undefined =>
  variants.find(({ availability }) => availability?.available) ?? variants[0];

function variantsPassing(product: Ucp.Product, { categories, price }: Ucp.SearchFilters = {}): Ucp.Variant[] {
  if (categories?.length && !product.categories?.some(({ value }) => categories.includes(value))) return [];
  const { min = 0, max = Infinity } = price ?? {};
  return product.variants.filter((variant) => variant.price.amount >= min && variant.price.amount <= max);
}

function holdToRules(request: object, operation: string): void {
  const [issue] = checkRequestRules(request, { operation });
  if (issue) throw new ProtocolError("invalid_request", issue.message);
}

function offsetOf(cursor: string | undefined): number {
  const offset =
    cursor === undefined ? "0" : /^from (\d+)$/.exec(Buffer.from(cursor, "base64url").toString())?.[1];
  if (offset === undefined) throw new ProtocolError("invalid_request", "This shop gave out no such cursor.");
  return Number(offset);
}

/** Every word must occur. `*` has none, so it finds all. */
export function search(catalog: Catalog, request: Ucp.CatalogSearchRequest) {
  holdToRules(request, "search_catalog");
  const words = request.query?.toLowerCase().match(/[\p{L}\p{N}_]+/gu) ?? [];
  const found = [...catalog.products.values()].flatMap((product) => {
    const { id, title, description, categories = [], tags } = product;
    const variants = variantsPassing(product, request.filters);
    const texts = [
      id,
      title,
      description.plain,
      tags,
      categories.map(({ value }) => value),
      variants.map((one) => one.title),
    ];
    const text = texts.join(" ").toLowerCase();
    const matches = variants.length > 0 && words.every((word) => text.includes(word));
    return matches ? [{ ...product, variants: some(variants) }] : [];
  });
  const start = offsetOf(request.pagination?.cursor);
  const end = start + Math.min(request.pagination?.limit ?? PAGE.usual, PAGE.largest);
  const cursor = Buffer.from(`from ${end}`).toString("base64url");
  const next =
    end < found.length ? { has_next_page: true as const, cursor } : { has_next_page: false as const };
  return { products: found.slice(start, end), pagination: { ...next, total_count: found.length } };
}

export function lookup(catalog: Catalog, { ids, filters }: Ucp.CatalogLookupRequest) {
  const asked = new Set(ids);
  if (asked.size > MOST_IDS)
    throw new ProtocolError("request_too_large", `Look up at most ${MOST_IDS} ids at once.`);
  const inputs = new Map<Ucp.Variant | undefined, Ucp.InputCorrelation[]>();
  const found = new Set<Ucp.Product>();
  const messages: Message[] = [];
  for (const id of asked) {
    const offer = catalog.offers.get(id);
    const product = offer?.product ?? catalog.products.get(id);
    if (!product) {
      messages.push({ type: "info", code: "not_found", content: `There is no product ${quote(id)}.` });
      continue;
    }
    const variant = offer?.variant ?? featuredOf(variantsPassing(product, filters));
    inputs.set(variant, [...(inputs.get(variant) ?? []), { id, match: offer ? "exact" : "featured" }]);
    found.add(product);
  }
  const products = [...found].flatMap((product) => {
    const matched = variantsPassing(product, filters).filter((variant) => inputs.has(variant));
    const variants = matched.map((variant) => ({ ...variant, inputs: some(inputs.get(variant) ?? []) }));
    return variants.length > 0 ? [{ ...product, variants: some(variants) }] : [];
  });
  return { products, ...(messages.length > 0 && { messages }) };
}

/** Drops the least preferred selections until a variant has the rest. */
function relaxed(
  variants: Ucp.Variant[],
  { selected = [], preferences = [] }: Ucp.CatalogLookupGetProductRequest,
) {
  const rank = ({ name }: Selection): number =>
    preferences.includes(name) ? preferences.indexOf(name) : preferences.length;
  const kept = selected.toSorted((left, right) => rank(left) - rank(right));
  while (!variants.some((variant) => has(variant, kept))) kept.pop();
  return kept;
}

export function getProduct(catalog: Catalog, request: Ucp.CatalogLookupGetProductRequest) {
  holdToRules(request, "get_product");
  const offer = catalog.offers.get(request.id);
  const product = offer?.product ?? catalog.products.get(request.id);
  const all = product ? variantsPassing(product, request.filters) : [];
  const kept = offer || all.length === 0 ? [] : relaxed(all, request);
  const featured = offer?.variant ?? featuredOf(all.filter((variant) => has(variant, kept)));
  if (!product || !featured || !all.includes(featured)) return notFound("product", request.id);

  const selected = kept.length > 0 ? kept : (featured.options ?? []);
  const options = product.options?.map(({ name, values }) => {
    const others = selected.filter((one) => one.name !== name);
    const signalled = values.map((value) => {
      const matching = all.filter((variant) => has(variant, [...others, { name, label: value.label }]));
      return {
        ...value,
        exists: matching.length > 0,
        available: matching.some((one) => one.availability?.available),
      };
    });
    return { name, values: some(signalled) };
  });
  const variants = some([
    featured,
    ...all.filter((variant) => variant !== featured && has(variant, selected)),
  ]);
  return { product: { ...product, variants, ...(options && { options, selected }) } };
}
