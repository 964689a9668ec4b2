import type { Product, Variant } from "@ucp/types/2026-08-25";
import { STOREFRONT } from "./types.js";

type Amount = number | { amount: number; currency?: string };
type Text = string | Product["description"];

/** A product or a variant in a catalog file. UCP's own fields may be added, so a search response is a catalog too. */
export interface CatalogItem {
  id: string;
  title?: string;
  description?: Text;
  /** In minor units. A variant has its product's by default, as it has `stock` and `digital`. */
  price?: Amount;
  /** The default is no limit. */
  stock?: number;
  /** It needs no address. */
  digital?: boolean;
  [member: string]: unknown;
}

export interface DiscountRule {
  /** With none, it applies by itself. */
  code?: string;
  title?: string;
  percent?: number;
  amount?: number;
  /** The one product that it is for. */
  product?: string;
  /** The least subtotal that it needs. */
  minimum?: number;
}

export interface CatalogData {
  version?: 1;
  currency?: string;
  tax_percent?: number;
  products: (CatalogItem & { variants?: CatalogItem[] })[];
  discounts?: DiscountRule[];
}

/** A variant that can be bought. */
export interface Offer {
  readonly product: Product;
  readonly variant: Variant;
  readonly isDigital: boolean;
  stock: number;
}

const described = (text: Text): Product["description"] => (typeof text === "string" ? { plain: text } : text);

export class Catalog {
  readonly currency: string;
  readonly taxPercent: number;
  readonly discounts: readonly DiscountRule[];
  readonly products: ReadonlyMap<string, Product>;
  /** By the variant's id. */
  readonly offers = new Map<string, Offer>();

  constructor(data: CatalogData) {
    const [first] = data.products;
    const price = first?.variants?.[0]?.price ?? first?.price;
    this.currency = data.currency ?? (typeof price === "object" ? price.currency : undefined) ?? "USD";
    this.taxPercent = data.tax_percent ?? 0;
    this.discounts = data.discounts ?? [];
    this.products = new Map(data.products.map((entry) => [entry.id, this.#add(entry)]));
  }

  take(variantId: string, quantity: number): void {
    const offer = this.offers.get(variantId);
    if (!offer) return;
    offer.stock -= quantity;
    if (offer.stock <= 0) offer.variant.availability = { available: false, status: "out_of_stock" };
  }

  #add(entry: CatalogData["products"][number]): Product {
    const { price, stock, digital, variants = [{ id: entry.id }], ...rest } = entry;
    const { title = entry.id, description = title } = entry;
    const inherited = { title, description, price, stock, digital };
    const offers = variants.map((one) => this.#offerOf({ ...inherited, ...one }));
    const amounts = offers.map(({ variant }) => variant.price.amount);
    const priced = (amount: number) => ({ amount, currency: this.currency });
    const chosen = offers.flatMap(({ variant }) => variant.options ?? []);
    const options = [...new Set(chosen.map(({ name }) => name))].map((name) => {
      const labels = new Set(chosen.filter((one) => one.name === name).map(({ label }) => label));
      return { name, values: [...labels].map((label) => ({ label })) };
    });
    const categories = Array.isArray(rest.categories) ? rest.categories : undefined;
    const product = {
      url: `${STOREFRONT}/products/${encodeURIComponent(entry.id)}`,
      ...rest,
      title,
      description: described(description),
      ...(categories && {
        categories: categories.map((one) => (typeof one === "string" ? { value: one } : one)),
      }),
      price_range: { min: priced(Math.min(...amounts)), max: priced(Math.max(...amounts)) },
      ...(options.length > 0 && { options }),
      variants: offers.map(({ variant }) => variant),
    } as Product;
    for (const offer of offers) this.offers.set(offer.variant.id, { ...offer, product });
    return product;
  }

  #offerOf({ price = 0, stock, digital, options, inputs: _, ...rest }: CatalogItem): Omit<Offer, "product"> {
    const isSoldOut = (rest.availability as Variant["availability"])?.available === false;
    const left = stock ?? (isSoldOut ? 0 : Infinity);
    const chosen = Array.isArray(options)
      ? options
      : Object.entries(options ?? {}).map(([name, label]) => ({ name, label }));
    const variant = {
      ...rest,
      description: described(rest.description ?? ""),
      price: { amount: typeof price === "number" ? price : price.amount, currency: this.currency },
      availability: { available: left > 0, status: left > 0 ? "in_stock" : "out_of_stock" },
      ...(chosen.length > 0 && { options: chosen }),
    } as Variant;
    return { variant, isDigital: digital === true, stock: left };
  }
}
