import { type Document, isObject } from "@ucp/core";

/** The file name of each document's page, distinct also on a disk that ignores case. */
export class PageNames {
  readonly #names = new Map<Document, string>();
  readonly #taken = new Set(["index", "readme"]);

  of(document: Document): string {
    let name = this.#names.get(document);
    if (name === undefined) {
      const words = document.path
        .toLowerCase()
        .replace(/\.(json|ya?ml)$/, "")
        .match(/[a-z0-9_]+/g);
      for (name = words?.join("-").slice(-120) ?? "schema"; this.#taken.has(name); ) name += "_";
      this.#taken.add(name);
      this.#names.set(document, name);
    }
    return `${name}.md`;
  }
}

export function titleOf({ value, path, kind }: Document): string {
  const root = isObject(value) && isObject(value.info) && kind !== "schema" ? value.info : value;
  return isObject(root) && typeof root.title === "string" && root.title.trim() !== "" ? root.title : path;
}
