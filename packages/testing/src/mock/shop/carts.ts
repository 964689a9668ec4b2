import { type Basket, fillBasket } from "./basket.js";
import type { Catalog } from "./catalog.js";
import { notFound } from "./messages.js";
import { price } from "./pricing.js";
import { Store } from "./store.js";
import { type BasketInput, type Cart, type Refusal, STOREFRONT, type Visit } from "./types.js";

export interface SavedCart {
  readonly id: string;
  readonly platform: string;
  basket: Basket;
  /** The checkout that was last made from it. */
  checkoutId?: string;
}

export class Carts {
  readonly store = new Store<SavedCart>("cart");

  constructor(readonly catalog: Catalog) {}

  createCart(input: BasketInput, visit: Visit): Cart | Refusal {
    const basket = fillBasket(this.catalog, input, visit);
    if ("ucp" in basket) return basket;
    return this.#show(
      this.store.save({ id: this.store.newId(), platform: visit.platform.profileUrl, basket }),
      visit,
    );
  }

  getCart(id: string, visit: Visit): Cart | Refusal {
    const cart = this.store.find(id, visit);
    return cart ? this.#show(cart, visit) : notFound("cart", id);
  }

  updateCart(id: string, input: BasketInput, visit: Visit): Cart | Refusal {
    const cart = this.store.find(id, visit);
    if (!cart) return notFound("cart", id);
    const basket = fillBasket(this.catalog, input, visit, cart.basket);
    if ("ucp" in basket) return basket;
    cart.basket = basket;
    return this.#show(cart, visit);
  }

  cancelCart(id: string, visit: Visit): Cart | Refusal {
    const last = this.getCart(id, visit);
    if (this.store.find(id, visit)) this.store.delete(id);
    return last;
  }

  #show({ id, basket }: SavedCart, visit: Visit): Cart {
    const { messages, ...priced } = price(this.catalog, basket, visit);
    return {
      id,
      ...priced,
      ...(messages.length > 0 && { messages }),
      continue_url: `${STOREFRONT}/cart/${id}`,
    };
  }
}
