import { Node } from "../json/node.js";
import { equalWithin, isRecord } from "../json/value.js";
import { type Budget, Unavailable } from "./budget.js";
import type { Call, Operand, Query, Selector, Slice, Test } from "./syntax.js";

/** The nodes that a query selects. Throws `Unavailable` if it cannot tell. */
export function select(query: Query, root: Node, budget: Budget): Node[] {
  return new Evaluation(root, budget).nodes(query, root);
}

class Evaluation {
  constructor(
    readonly root: Node,
    readonly budget: Budget,
  ) {}

  nodes({ fromRoot, segments }: Query, current: Node): Node[] {
    let nodes = [fromRoot ? this.root : current];
    for (const { descends, selectors } of segments) {
      const inputs = descends ? nodes.flatMap((node) => this.#descendants(node)) : nodes;
      this.budget.spend(1 + inputs.length * selectors.length);
      nodes = inputs.flatMap((node) => selectors.flatMap((selector) => this.#apply(selector, node)));
    }
    return nodes;
  }

  #children(node: Node): Node[] {
    const children = node.children();
    this.budget.spend(children.length);
    return children;
  }

  #descendants(start: Node): Node[] {
    const found: Node[] = [];
    const pending = [start];
    for (let node = pending.pop(); node; node = pending.pop()) {
      found.push(node);
      for (const child of this.#children(node).reverse()) pending.push(child);
    }
    return found;
  }

  #apply(selector: Selector, node: Node): Node[] {
    const { value } = node;
    switch (selector.kind) {
      case "name":
        return [node.at(selector.name)].filter((member) => member.exists);
      case "wildcard":
        return this.#children(node);
      case "filter":
        return this.#children(node).filter((child) => this.#holds(selector.test, child));
      case "slice":
        return Array.isArray(value) ? slice(this.#children(node), selector) : [];
      case "index": {
        if (!Array.isArray(value)) return [];
        const index = selector.index < 0 ? value.length + selector.index : selector.index;
        return index >= 0 && index < value.length ? [new Node(value[index], node, index)] : [];
      }
    }
  }

  #holds(test: Test, current: Node): boolean {
    this.budget.spend(1);
    switch (test.kind) {
      case "or":
        return test.tests.some((one) => this.#holds(one, current));
      case "and":
        return test.tests.every((one) => this.#holds(one, current));
      case "not":
        return !this.#holds(test.test, current);
      case "query":
        return this.nodes(test, current).length > 0;
      case "compare":
        return this.#compare(
          test.operator,
          this.#value(test.left, current),
          this.#value(test.right, current),
        );
      case "call":
        // The pattern is the other party's, and a RegExp cannot be stopped once it backtracks.
        throw new Unavailable(`The path calls ${test.name}(), and patterns from a payload are not run.`);
    }
  }

  #compare(operator: string, left: unknown, right: unknown): boolean {
    const equal = (): boolean => equalWithin(left, right, () => this.budget.spend(1));
    if (operator === "==" || operator === "!=") return equal() === (operator === "==");
    const ordered = operator.startsWith("<") ? precedes(left, right) : precedes(right, left);
    return ordered || (operator.endsWith("=") && equal());
  }

  /** `undefined` is the RFC's "Nothing". */
  #value(operand: Operand, current: Node): unknown {
    if (operand.kind === "literal") return operand.value;
    if (operand.kind === "call") return this.#call(operand, current);
    const nodes = this.nodes(operand, current);
    return nodes.length === 1 ? nodes[0]?.value : undefined;
  }

  #call({ name, args: [argument] }: Call, current: Node): unknown {
    if (name === "count" && argument?.kind === "query") return this.nodes(argument, current).length;
    const value = argument && this.#value(argument, current);
    if (name === "value") return value;
    const parts = typeof value === "string" ? [...value] : isRecord(value) ? Object.keys(value) : value;
    if (!Array.isArray(parts)) return undefined;
    if (parts !== value) this.budget.spend(parts.length);
    return parts.length;
  }
}

function precedes(left: unknown, right: unknown): boolean {
  if (typeof left === "number" && typeof right === "number") return left < right;
  if (typeof left !== "string" || typeof right !== "string") return false;
  // By code point, which is not the order of `<` above U+FFFF.
  let at = 0;
  while (at < left.length && left[at] === right[at]) at++;
  return (left.codePointAt(at) ?? -1) < (right.codePointAt(at) ?? -1);
}

function slice(items: Node[], { start, end, step }: Slice): Node[] {
  if (step === 0) return [];
  // Counted from the other end, a backward slice is a forward one.
  const mirrored = (index: number | undefined): number | undefined =>
    index === undefined ? index : -1 - index;
  const range = step > 0 ? items.slice(start, end) : items.reverse().slice(mirrored(start), mirrored(end));
  return range.filter((_, index) => index % step === 0);
}
