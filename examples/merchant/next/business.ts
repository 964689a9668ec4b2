import { createShop } from "../shop.js";

export const business = createShop({ url: process.env.SHOP_URL ?? "http://localhost:3000" });
