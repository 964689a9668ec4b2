import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

/** The `source` folder of the checkout of the UCP repository that a page or folder lies in, if it lies in one. */
export function checkoutSourceOf(path: string): string | undefined {
  for (let folder = resolve(path); ; folder = dirname(folder)) {
    const source = join(folder, "source");
    if (existsSync(join(source, "schemas", "ucp.json"))) return source;
    if (dirname(folder) === folder || existsSync(join(folder, ".git"))) return undefined;
  }
}
