import type { Hints, Things } from "./hint.js";
import { type Good, type Scene, slugOf } from "./scene.js";
import { context, loyalty, ucpOf } from "./shopping.js";

const COLORS = ["Slate", "Moss", "Rust", "Sand"];
const WEEKDAYS = ["monday", "tuesday", "wednesday", "thursday", "friday"];

function variant({ market }: Scene, good: Good, color: string, index: number): Hints {
  return {
    id: `${good.slug}-${index + 1}`,
    sku: `${good.slug.slice(0, 3)}-${color}`.toUpperCase(),
    title: `${good.title}, ${color}`,
    description: { plain: good.description },
    price: { amount: good.price, currency: market.currency },
    availability: { available: true },
    options: [{ name: "Color", label: color }],
    inputs: [{ id: `${good.slug}-${index + 1}`, match: "exact" }],
    fulfillment: { methods: [{ type: "shipping", availability: { available: true } }] },
  };
}

function product(scene: Scene, good: Good): Hints {
  const { random, origin, market } = scene;
  const colors = random.shuffled(COLORS).slice(0, random.integer(1, 3));
  const price = { amount: good.price, currency: market.currency };
  return {
    id: good.slug,
    handle: good.slug,
    title: good.title,
    description: { plain: good.description },
    url: `${origin}/products/${good.slug}`,
    categories: [{ value: good.category, taxonomy: "merchant" }],
    price_range: { min: price, max: price },
    media: [{ type: "image", url: `${origin}/images/${good.slug}.jpg`, alt_text: good.title }],
    options: [{ name: "Color", values: colors.map((label) => ({ label, available: true, exists: true })) }],
    selected: [{ name: "Color", label: colors[0] }],
    variants: colors.map((color, index) => variant(scene, good, color, index)),
    rating: random.maybe({ value: random.integer(35, 50) / 10, scale_max: 5, count: random.integer(3, 900) }),
  };
}

function page({ random }: Scene, count: number): Hints {
  if (random.chance(0.5)) return { has_next_page: false, total_count: count };
  return { has_next_page: true, cursor: random.text(16), total_count: count + random.integer(1, 40) };
}

/** A request and its response may share a name, and so a hint. */
function catalog(scene: Scene): Hints {
  const { goods, random, isRequest } = scene;
  const [first] = goods;
  const products = goods.map((good) => product(scene, good));
  const filters = {
    categories: [first.category],
    price: { max: scene.price(40_000) },
    methods: ["shipping"],
  };
  return {
    ucp: ucpOf(scene),
    query: first.title.toLowerCase(),
    id: first.slug,
    ids: goods.map(({ slug }) => slug),
    selected: random.maybe([{ name: "Color", label: random.pick(COLORS) }]),
    filters: random.maybe(filters),
    context: random.maybe(context(scene)),
    product: products[0],
    products,
    pagination: isRequest ? { limit: random.pick([5, 10, 20]) } : page(scene, goods.length),
    loyalty: loyalty(scene),
  };
}

function store({ shop, market, address }: Scene): Hints {
  const id = `store-${slugOf(market.city)}`;
  const hours = WEEKDAYS.map((day) => ({ day, opens: "09:00", closes: "18:00" }));
  const { geo, timezone } = market;
  return { id, name: `${shop} ${market.city}`, address, geo, hours, timezone, inputs: [{ id }] };
}

function locations(scene: Scene): Hints {
  const { market, random, isRequest } = scene;
  const found = store(scene);
  return {
    ucp: ucpOf(scene),
    query: `stores in ${market.city}`,
    ids: [found.id],
    distance: random.maybe({ center: market.geo, max: random.integer(1, 20) * 1000 }),
    locations: [found],
    pagination: isRequest ? { limit: 10 } : page(scene, 1),
  };
}

function ask(scene: Scene): Hints {
  const days = scene.random.pick([14, 30, 60]);
  return {
    ucp: ucpOf(scene),
    query: `Can I return the ${scene.goods[0].title}?`,
    answer: { plain: `Yes, within ${days} days of delivery.` },
    conversation: scene.random.maybe({ id: scene.random.id("conversation") }),
  };
}

const shapes = (names: string[], hint: Things[string]): Things =>
  Object.fromEntries(
    names.flatMap((name) => [`${name}Request`, `${name}Response`].map((one) => [one, hint])),
  );

export const BROWSING: Things = {
  ...shapes(["CatalogSearch", "CatalogLookup", "CatalogLookupGetProduct"], catalog),
  ...shapes(["LocationSearch", "LocationLookup"], locations),
  ...shapes(["Ask"], ask),
  Product: (scene) => product(scene, scene.goods[0]),
  Variant: (scene) => variant(scene, scene.goods[0], scene.random.pick(COLORS), 0),
  Price: ({ goods, market }) => ({ amount: goods[0].price, currency: market.currency }),
  Description: ({ goods }) => ({ plain: goods[0].description }),
  LocationSummary: store,
};
