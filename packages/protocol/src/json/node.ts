import type { Issue, Path } from "./issue.js";
import { isRecord } from "./value.js";

/** A place in a payload of any shape. Reading where nothing is gives `undefined`, never an exception. */
export class Node {
  constructor(
    readonly value: unknown,
    readonly parent?: Node,
    readonly key?: string | number,
  ) {}

  get exists(): boolean {
    return this.value !== undefined;
  }

  get text(): string | undefined {
    return typeof this.value === "string" ? this.value : undefined;
  }

  /** As a `bigint`, so that sums and products of amounts stay exact. */
  get integer(): bigint | undefined {
    return Number.isInteger(this.value) ? BigInt(this.value as number) : undefined;
  }

  get path(): Path {
    const path: (string | number)[] = [];
    for (let node: Node | undefined = this; node?.key !== undefined; node = node.parent) path.push(node.key);
    return path.reverse();
  }

  at(...names: string[]): Node {
    return names.reduce<Node>((node, name) => {
      const { value } = node;
      return new Node(isRecord(value) && Object.hasOwn(value, name) ? value[name] : undefined, node, name);
    }, this);
  }

  items(): Node[] {
    return Array.isArray(this.value) ? this.value.map((item, index) => new Node(item, this, index)) : [];
  }

  members(): Node[] {
    if (!isRecord(this.value)) return [];
    return Object.entries(this.value).map(([name, value]) => new Node(value, this, name));
  }

  children(): Node[] {
    return Array.isArray(this.value) ? this.items() : this.members();
  }

  issue(code: string, message: string): Issue {
    return { path: this.path, code, message };
  }
}

export function sumOfAmounts(entries: readonly Node[]): bigint {
  return entries.reduce((sum, entry) => sum + (entry.at("amount").integer ?? 0n), 0n);
}

/** The entries of an object's `totals` that have this type. */
export function totalsOfType(owner: Node, type: string): Node[] {
  return owner
    .at("totals")
    .items()
    .filter((entry) => entry.at("type").value === type);
}

/** The nodes whose text an earlier one also has. */
export function repeats(nodes: readonly Node[]): Node[] {
  const seen = new Set<string>();
  return nodes.filter(({ text }) => text !== undefined && seen.size === seen.add(text).size);
}
