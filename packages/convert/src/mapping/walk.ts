import type { Issue, Path } from "@ucp/protocol/json/issue";
import type { Json, JsonObject } from "@ucp/protocol/json/value";
import { DROPPED, type Place } from "./step.js";
import type { Tree } from "./tree.js";

/**
 * One pass over one payload. It copies only what holds a change, and edits a value after its members,
 * so every path that it reports is a path of the input.
 */
export class Walk<Context> implements Place<Context> {
  readonly path: (string | number)[] = [];
  readonly losses: Issue[] = [];
  readonly refusals: Issue[] = [];
  private step = "";

  constructor(readonly context: Context) {}

  lose(reason: string, ...below: Path): undefined {
    this.losses.push({ path: [...this.path, ...below], code: this.step, message: reason });
  }

  drop(reason: string): typeof DROPPED {
    this.lose(reason);
    return DROPPED;
  }

  refuse(reason: string, ...below: Path): undefined {
    this.refusals.push({ path: [...this.path, ...below], code: this.step, message: reason });
  }

  visit(input: Json, tree: Tree<Context>): Json | typeof DROPPED {
    let value = input;
    if (typeof input === "object" && input !== null) {
      value = Array.isArray(input) ? this.items(input, tree) : this.members(input, tree);
    }
    for (const rule of tree.rules) {
      this.step = rule.step;
      const changed = rule.change(value, this);
      if (changed === DROPPED) return changed;
      if (changed !== undefined) value = changed;
    }
    return value;
  }

  private below(key: string | number, value: Json, tree: Tree<Context>): Json | typeof DROPPED {
    this.path.push(key);
    const changed = this.visit(value, tree);
    this.path.pop();
    return changed;
  }

  private items(items: Json[], tree: Tree<Context>): Json[] {
    let copy: Json[] | undefined;
    for (let index = 0; index < items.length; index++) {
      const item = items[index] as Json;
      const branch = tree.named.length === 0 ? tree.others : branchFor(String(index), tree);
      const changed = branch ? this.below(index, item, branch) : item;
      if (changed !== item) copy ??= items.slice(0, index);
      if (changed !== DROPPED) copy?.push(changed);
    }
    return copy ?? items;
  }

  private members(object: JsonObject, tree: Tree<Context>): JsonObject {
    let result = object;
    if (tree.others) {
      for (const name of Object.keys(object)) {
        result = this.member(object, result, name, branchFor(name, tree) ?? tree.others);
      }
    } else for (const branch of tree.named) result = this.member(object, result, branch.name, branch);
    return result;
  }

  private member(object: JsonObject, result: JsonObject, name: string, tree: Tree<Context>): JsonObject {
    const value = object[name];
    // What every object inherits is a function, or its prototype.
    if (value === undefined || typeof value === "function" || value === Object.prototype) return result;
    const changed = this.below(name, value, tree);
    if (changed === value) return result;
    const copy = result === object ? { ...object } : result;
    if (changed === DROPPED) delete copy[name];
    else copy[name] = changed;
    return copy;
  }
}

function branchFor<Context>(name: string, tree: Tree<Context>): Tree<Context> | undefined {
  for (const branch of tree.named) if (branch.name === name) return branch;
  return tree.others;
}
