import type { Random } from "./random.js";

/** Phone numbers are from ranges that are kept for fiction, where a country has one. */
const MARKETS = [
  {
    currency: "USD",
    rate: 1,
    language: "en-US",
    timezone: "America/Los_Angeles",
    geo: { latitude: 45.52, longitude: -122.68 },
    locality: { address_country: "US", address_region: "OR", postal_code: "97205" },
    city: "Portland",
    street: (number: number) => `${number} Alder Street`,
    phone: "+150355501",
    people: ["Maya Thompson", "Luis Ortega", "Grace Kim", "Devon Clarke"],
  },
  {
    currency: "GBP",
    rate: 0.8,
    language: "en-GB",
    timezone: "Europe/London",
    geo: { latitude: 53.8, longitude: -1.55 },
    locality: { address_country: "GB", address_region: "West Yorkshire", postal_code: "LS1 4DY" },
    city: "Leeds",
    street: (number: number) => `${number} Canal Wharf`,
    phone: "+4477009001",
    people: ["Priya Shah", "Oliver Hughes", "Amara Okafor"],
  },
  {
    currency: "EUR",
    rate: 0.9,
    language: "de-DE",
    timezone: "Europe/Berlin",
    geo: { latitude: 52.53, longitude: 13.41 },
    locality: { address_country: "DE", address_region: "BE", postal_code: "10119" },
    city: "Berlin",
    street: (number: number) => `Lindenstraße ${number}`,
    phone: "+4930231251",
    people: ["Lena Müller", "Jonas Weber", "Elif Kaya"],
  },
  {
    // It has no minor unit, which finds code that always divides by 100.
    currency: "JPY",
    rate: 1.5,
    language: "ja-JP",
    timezone: "Asia/Tokyo",
    geo: { latitude: 35.66, longitude: 139.7 },
    locality: { address_country: "JP", address_region: "Tokyo", postal_code: "150-0002" },
    city: "Shibuya",
    street: (number: number) => `2-${number} Shibuya`,
    phone: "+8130000001",
    people: ["Haruka Sato", "Ren Takahashi"],
  },
];

const GOODS: readonly [title: string, cents: number, category: string, description: string][] = [
  ["Merino Crew Socks", 1800, "Clothing", "Cushioned wool socks for long walks."],
  ["Waxed Field Jacket", 18900, "Clothing", "A rainproof cotton jacket with four pockets."],
  ["Linen Shirt", 6400, "Clothing", "Washed linen in a relaxed cut."],
  ["Trail Running Shoes", 12900, "Footwear", "Light shoes that grip on wet rock."],
  ["Cast Iron Skillet", 4200, "Kitchen", "Seasoned, and safe in the oven."],
  ["Pour-Over Kettle", 5900, "Kitchen", "A steel kettle with a narrow spout."],
  ["Stoneware Mug", 1600, "Kitchen", "Glazed by hand, and safe in the dishwasher."],
  ["Canvas Backpack", 8500, "Bags", "It has a padded sleeve for a laptop."],
  ["Dot Grid Notebook", 1400, "Stationery", "Numbered pages that lie flat."],
  ["Wool Throw", 9800, "Home", "A warm blanket in a herringbone weave."],
];

const SHOPS = ["Juniper Supply", "Harbour Goods", "Fern and Field", "Northlight Store"];
const START = Date.UTC(2026, 8, 1);
const HOUR = 3_600_000;

export const slugOf = (text: string): string =>
  text
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .replace(/[^a-z\d]+/g, "-");

export interface Good {
  readonly title: string;
  readonly slug: string;
  readonly price: number;
  readonly category: string;
  readonly description: string;
}

/** One buyer at one shop at one time. Every part of a sample is drawn from it, so that the parts agree. */
export class Scene {
  readonly market: (typeof MARKETS)[number];
  readonly shop: string;
  readonly origin: string;
  readonly buyer: { first_name: string; last_name: string; email: string; phone_number: string };
  readonly address: Record<string, string>;
  /** One to three different goods. */
  readonly goods: readonly [Good, ...Good[]];
  readonly #now: number;

  constructor(
    readonly random: Random,
    readonly version: string,
    readonly isRequest: boolean,
    /** The capability and the extensions that a response declares. */
    readonly capabilities: readonly { name: string; version: string }[],
    /** The overrides of top-level members, which the rest should agree with. */
    readonly asked: Readonly<Record<string, unknown>>,
  ) {
    const drawn = random.pick(MARKETS);
    const market = MARKETS.find(({ currency }) => currency === asked.currency) ?? drawn;
    const [first_name = "", last_name = ""] = random.pick(market.people).split(" ");
    const email = `${slugOf(first_name)}.${slugOf(last_name)}@example.com`;
    this.market = market;
    this.shop = random.pick(SHOPS);
    this.origin = `https://${slugOf(this.shop)}.example`;
    this.buyer = { first_name, last_name, email, phone_number: market.phone + random.digits(2) };
    const street_address = market.street(random.integer(1, 98));
    this.address = { street_address, address_locality: market.city, ...market.locality };
    this.goods = random
      .shuffled(GOODS)
      .slice(0, random.integer(1, 3))
      .map(([title, cents, category, description]) => {
        return { title, slug: slugOf(title), price: this.price(cents), category, description };
      }) as [Good];
    this.#now = START + random.integer(0, 90 * 24 * 60) * 60_000;
  }

  /** A price in US cents, as a shop in this market would have it. */
  price(cents: number): number {
    const whole = Math.max(1, Math.round((cents * this.market.rate) / 100)) * 100;
    return this.market.currency === "JPY" ? whole : whole - this.random.pick([0, 1, 5]);
  }

  time(hoursFromNow: number): string {
    return new Date(this.#now + hoursFromNow * HOUR).toISOString().replace(".000", "");
  }
}
