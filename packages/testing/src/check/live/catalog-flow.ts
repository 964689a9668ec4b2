import type { Node } from "@ucp/protocol/json/node";
import type { Call } from "../traffic/call.js";
import { madeUpId, type Session } from "./session.js";

/** Something to buy, and the least quantity of it. */
export interface Item {
  readonly id: string;
  readonly quantity: number;
}

// A business chooses which inputs it takes, so these are tried in turn.
const QUESTIONS = [
  { filters: { price: { min: 0 } } },
  ...["a", "e", "*", "gift", "the"].map((query) => ({ query })),
];
const MOST_PAGES = 3;

const productsIn = (call: Call | undefined): Node[] => call?.payload.at("products").items() ?? [];
const variantsOf = (product: Node | undefined): Node[] => product?.at("variants").items() ?? [];

/** Exercises the catalog, and gives the items that it says are for sale. */
export async function browse(session: Session): Promise<Item[]> {
  const { product: id } = session.setting.options;
  const canLookUp = session.offers("lookup_catalog");
  if (!canLookUp && !session.offers("search_catalog"))
    session.setting.traffic.skip("catalog", "The business offers no catalog.");
  const named =
    id && canLookUp ? productsIn(await session.call("lookup_catalog", { body: { ids: [id] } })) : [];
  const found = session.offers("search_catalog") ? await search(session, named[0]?.at("title").text) : [];
  const products = [...found, ...named];
  if (canLookUp) await lookUp(session, products);
  return products
    .flatMap(variantsOf)
    .filter((variant) => variant.at("availability", "available").value !== false)
    .flatMap((variant) => {
      const [text, unit] = [variant.at("id").text, variant.at("quantity_unit")];
      const quantity = Number(unit.at("increment").integer ?? 10 ** Number(unit.at("scale").integer ?? 0));
      return text ? { id: text, quantity } : [];
    });
}

async function search(session: Session, title: string | undefined): Promise<Node[]> {
  const ask = (body: object): Promise<Call> => session.call("search_catalog", { body });
  const { query } = session.setting.options;
  let best: { question: object; call: Call } | undefined;
  for (const question of [
    ...(query ? [{ query }] : []),
    ...QUESTIONS,
    ...(title ? [{ query: title }] : []),
  ]) {
    const call = await ask(question);
    if (!best || productsIn(call).length > productsIn(best.call).length) best = { question, call };
    if (productsIn(call).length > 1 || call.outcome === "denied" || call.outcome === "crash") break;
  }
  const products = productsIn(best?.call);
  if (!best || products.length === 0) {
    const isBlocked = best && best.call.outcome !== "result";
    session.skip(
      "catalog",
      isBlocked && best ? session.whyBlocked(best.call) : "No search found a product. Name one with --query.",
    );
    return [];
  }
  const limit = Math.min(2, Math.ceil(products.length / 2));
  let cursor: string | undefined;
  for (let page = 0; page < MOST_PAGES && (page === 0 || cursor); page++) {
    const next = (await ask({ ...best.question, pagination: { limit, cursor } })).payload.at("pagination");
    cursor = next.at("has_next_page").value === true ? next.at("cursor").text : undefined;
  }
  const prices = products.map((product) => product.at("price_range", "min"));
  const [amounts, currency] = [
    prices.map((price) => Number(price.at("amount").value)),
    prices[0]?.at("currency").text,
  ];
  const max = Math.min(...amounts);
  if (Number.isSafeInteger(max) && max >= 0 && currency)
    await ask({ ...best.question, filters: { price: { max } }, context: { currency } });
  await ask({});
  return products;
}

async function lookUp(session: Session, products: readonly Node[]): Promise<void> {
  const product = products.find((one) => variantsOf(one).length > 1) ?? products[0];
  // The last variant is the least likely to come first by chance.
  const ids = [product, variantsOf(product).at(-1)].flatMap((one) => one?.at("id").text ?? []);
  if (ids.length === 0) return;
  await session.call("lookup_catalog", { body: { ids: [...ids, ids[0], madeUpId()] } });
  for (const id of new Set(ids)) await session.call("get_product", { body: { id } });
  await session.call("get_product", { body: { id: madeUpId() }, probe: "unknown-id" });
}
