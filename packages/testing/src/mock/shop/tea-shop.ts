import type { CatalogData } from "./catalog.js";

const cup = (color: string, size: string, price: number, stock?: number) => ({
  id: `cup_${color}_${size}`.toLowerCase(),
  title: `Tea Cup, ${color}, ${size}`,
  options: { Color: color, Size: size },
  price,
  stock,
});

const leaves = (id: string, title: string, price: number, description: string) => {
  return { id, title, price, description, categories: ["Tea"] };
};

const ware = (id: string, title: string, price: number, description: string) => {
  return { id, title, price, description, categories: ["Teaware"] };
};

/** The mock's own catalog. It has more than one page of products. */
export const TEA_SHOP: CatalogData = {
  currency: "USD",
  tax_percent: 8,
  products: [
    {
      ...leaves("tea", "Tea Tasting Voucher", 1200, "A tasting of three teas, sent by email."),
      digital: true,
    },
    ware("teapot", "Stoneware Teapot", 3800, "It holds four cups of tea."),
    {
      ...ware("cup", "Tea Cup", 1400, "Glazed porcelain, in two sizes."),
      variants: [cup("White", "Small", 1400), cup("White", "Large", 1800), cup("Blue", "Small", 1400, 0)],
    },
    leaves("sencha", "Sencha", 1100, "Steamed green tea, 100 g."),
    leaves("assam", "Assam", 900, "Malty black tea, 100 g."),
    leaves("oolong", "Oolong", 1600, "Lightly roasted tea, 100 g."),
    leaves("rooibos", "Rooibos", 800, "A red tea with no caffeine, 100 g."),
    leaves("chamomile", "Chamomile", 700, "Whole flowers for an evening tea, 50 g."),
    ware("kettle", "Electric Kettle", 6900, "It holds the right heat for each tea."),
    ware("strainer", "Tea Strainer", 600, "Fine steel mesh."),
    { ...ware("caddy", "Copper Tea Caddy", 4500, "Only a few were made."), stock: 3 },
    { ...leaves("sold_out", "First Flush Darjeeling", 2400, "This year's tea is all gone."), stock: 0 },
  ],
  discounts: [
    { code: "10OFF", title: "10% off", percent: 10 },
    { code: "FIVE", title: "$5 off", amount: 500 },
    { code: "TEAPOT20", title: "20% off teapots", percent: 20, product: "teapot" },
    { title: "$10 off orders of $200", amount: 1000, minimum: 20_000 },
  ],
};
