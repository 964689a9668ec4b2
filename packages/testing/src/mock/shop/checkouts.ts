import { quote } from "@ucp/protocol/json/issue";
import { ProtocolError } from "@ucp/server";
import { type Basket, fillBasket } from "./basket.js";
import type { Carts } from "./carts.js";
import type { Catalog } from "./catalog.js";
import { chooseDelivery } from "./delivery.js";
import { error, notFound } from "./messages.js";
import type { Orders } from "./orders.js";
import { declined, paymentProblems, tokenOf, withoutCredentials } from "./payment.js";
import { endOf, obstaclesOf, type Session, showCheckout } from "./session.js";
import { Store } from "./store.js";
import type { Checkout, CheckoutInput, Message, Refusal, Visit } from "./types.js";

const LIFETIME_MS = 6 * 3_600_000;

type Result = Checkout | Refusal;
type Completion = Pick<CheckoutInput, "payment">;

function withHigherPrices(basket: Basket): Basket {
  return {
    ...basket,
    lines: basket.lines.map((line) => ({ ...line, price: Math.ceil((line.price * 11) / 10) })),
  };
}

export class Checkouts {
  readonly store = new Store<Session>("checkout");

  constructor(
    readonly catalog: Catalog,
    readonly carts: Carts,
    readonly orders: Orders,
  ) {}

  createCheckout(input: CheckoutInput, visit: Visit): Result {
    const cartId = visit.capabilities.has("dev.ucp.shopping.cart") ? input.cart_id : undefined;
    const cart = cartId === undefined ? undefined : this.carts.store.find(cartId, visit);
    if (cartId !== undefined && !cart) return notFound("cart", cartId);
    const earlier = this.store.find(cart?.checkoutId ?? "");
    if (earlier && !endOf(earlier)) return showCheckout(this.catalog, earlier, visit);
    const basket = cart ? { ...cart.basket, messages: [] } : fillBasket(this.catalog, input, visit);
    if ("ucp" in basket) return basket;

    const session = this.store.save({
      id: this.store.newId(),
      platform: visit.platform.profileUrl,
      expiresAt: new Date(Date.now() + LIFETIME_MS),
      cartId,
      basket,
      delivery: chooseDelivery(input, visit),
      struck: new Set(),
      ...this.#instruments(input, "create_checkout", visit),
    });
    if (cart) cart.checkoutId = session.id;
    return showCheckout(this.catalog, session, visit);
  }

  getCheckout(id: string, visit: Visit): Result {
    const session = this.store.find(id, visit);
    return session ? showCheckout(this.catalog, session, visit) : notFound("checkout", id);
  }

  updateCheckout(id: string, input: CheckoutInput, visit: Visit): Result {
    return this.#change(id, visit, (session) => {
      const filled = fillBasket(this.catalog, input, visit, session.basket);
      const delivery = chooseDelivery(input, visit, session.delivery);
      if ("ucp" in filled) return filled.messages.map(({ code, content }) => error(code, content));
      if (delivery?.rejection) return [delivery.rejection];
      const basket = session.struck.has("price-change") ? withHigherPrices(filled) : filled;
      Object.assign(session, { basket, delivery }, this.#instruments(input, "update_checkout", visit));
      const cart = this.carts.store.find(session.cartId ?? "");
      if (cart) cart.basket = basket;
    });
  }

  completeCheckout(id: string, input: Completion, visit: Visit): Result {
    return this.#change(id, visit, (session) => {
      session.setbacks = [];
      if (obstaclesOf(session, visit).length > 0) return;
      Object.assign(session, this.#instruments(input, "complete_checkout", visit));
      if (session.setbacks.length === 0) session.setbacks = this.#pay(session, tokenOf(input.payment), visit);
      if (session.setbacks.length > 0 || session.review === "pending") return;
      for (const { offer, quantity } of session.basket.lines) this.catalog.take(offer.variant.id, quantity);
      session.order = this.orders.place(session, showCheckout(this.catalog, session, visit));
      this.carts.store.delete(session.cartId ?? "");
    });
  }

  cancelCheckout(id: string, visit: Visit): Result {
    return this.#change(id, visit, (session) => {
      session.isCanceled = true;
    });
  }

  /** Does what the buyer would at `continue_url`. False if the checkout awaits no review. */
  approve(id: string): boolean {
    const session = this.store.find(id);
    if (session?.review !== "pending" || endOf(session)) return false;
    session.review = "approved";
    return true;
  }

  /** A change that gives messages was rejected, and has left the checkout as it was. */
  #change(id: string, visit: Visit, change: (session: Session) => Message[] | undefined): Result {
    const session = this.store.find(id, visit);
    if (!session) return notFound("checkout", id);
    const end = endOf(session);
    if (end)
      throw new ProtocolError("invalid_state", `This checkout is ${end}, so it can no longer be changed.`);
    const rejections = change(session);
    const checkout = showCheckout(this.catalog, session, visit);
    return rejections ? { ...checkout, messages: [...rejections, ...(checkout.messages ?? [])] } : checkout;
  }

  #instruments(
    { payment }: Completion,
    operation: string,
    visit: Visit,
  ): Pick<Session, "instruments" | "setbacks"> {
    const setbacks = paymentProblems(payment, operation, visit);
    return { setbacks, instruments: setbacks.length > 0 ? [] : withoutCredentials(payment) };
  }

  /** Gives what went wrong, or asks for a review. */
  #pay(session: Session, token: string | undefined, { scenarios }: Visit): Message[] {
    const strikes = (name: string): boolean =>
      scenarios.has(name) && session.struck.size < session.struck.add(name).size;
    const gone = session.basket.lines.find(({ offer, quantity }) => offer.stock < quantity);
    if (gone) return [error("out_of_stock", `${quote(gone.offer.variant.id)} has sold out.`, "$.line_items")];
    if (strikes("price-change")) {
      session.basket = withHigherPrices(session.basket);
      return [
        error(
          "price_changed",
          "Prices have risen. Show the buyer the new total, and complete again.",
          "$.totals",
        ),
      ];
    }
    if (token === "escalate_token" || scenarios.has("escalation")) session.review ??= "pending";
    if (session.review === "pending") return [];
    const isGood = token === "success_token" || token === "escalate_token";
    return !isGood || strikes("declined") ? [declined(token)] : [];
  }
}
