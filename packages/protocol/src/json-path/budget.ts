/** A constraint that cannot be evaluated, which the specification counts as neither a pass nor a failure. */
export class Unavailable extends Error {}

/** Bounds the work that another party's constraints can cause. */
export class Budget {
  #left: number;

  constructor(steps: number) {
    this.#left = steps;
  }

  get left(): number {
    return Math.max(this.#left, 0);
  }

  spend(steps: number): void {
    this.#left -= steps;
    if (this.#left < 0) throw new Unavailable("The constraint takes too many steps to evaluate.");
  }
}
