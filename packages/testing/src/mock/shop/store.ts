import { randomBytes } from "node:crypto";
import type { Visit } from "./types.js";

const MOST = 10_000;

/** Each platform's carts, checkouts or orders. The oldest go first, so that a load test cannot fill the memory. */
export class Store<Item extends { readonly id: string; readonly platform: string }> {
  readonly #items = new Map<string, Item>();

  constructor(readonly prefix: string) {}

  newId(): string {
    return `${this.prefix}_${randomBytes(8).toString("hex")}`;
  }

  save(item: Item): Item {
    this.#items.set(item.id, item);
    const [oldest = ""] = this.#items.keys();
    if (this.#items.size > MOST) this.#items.delete(oldest);
    return item;
  }

  /** With a visit, another platform's item is not found. */
  find(id: string, visit?: Visit): Item | undefined {
    const item = this.#items.get(id);
    return !visit || item?.platform === visit.platform.profileUrl ? item : undefined;
  }

  delete(id: string): void {
    this.#items.delete(id);
  }
}
