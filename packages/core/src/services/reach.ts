import { childOf, keyOf, type Site, valueAt } from "../load/document.js";
import type { SchemaSet } from "../load/schema-set.js";
import { readAnnotation } from "../project/annotations.js";
import type { Direction, View } from "../project/view.js";
import { forEachSubschema, isSchemaObject } from "../schema.js";

interface Scan {
  readonly targets: Site[];
  readonly views: View[];
}

/** Answers what lies behind a schema's references, and reads each schema once. */
export class Reach {
  readonly #scans = new Map<string, Scan>();

  constructor(readonly set: SchemaSet) {}

  /** The operations that annotations in reach name for a direction. With none, the operation is immaterial. */
  operations(sites: readonly Site[], direction: Direction): Set<string> {
    const views = this.#walk(sites, () => true).flatMap((site) => this.#scan(site).views);
    return new Set(views.filter((view) => view.direction === direction).map(({ op }) => op));
  }

  /** The first schemas outside the service documents that these lead to. */
  exits(sites: readonly Site[]): Site[] {
    const isInside = (site: Site): boolean => site.document.kind !== "schema" || sites.includes(site);
    return this.#walk(sites, isInside).filter((site) => !isInside(site));
  }

  #walk(sites: readonly Site[], follow: (site: Site) => boolean): Site[] {
    const found = new Map(sites.map((site) => [keyOf(site), site]));
    for (const site of found.values()) {
      if (!follow(site)) continue;
      for (const target of this.#scan(site).targets) {
        if (!found.has(keyOf(target))) found.set(keyOf(target), target);
      }
    }
    return [...found.values()];
  }

  #scan(root: Site): Scan {
    const known = this.#scans.get(keyOf(root));
    if (known) return known;
    const scan: Scan = { targets: [], views: [] };
    const visit = (site: Site, schema: unknown): void => {
      if (!isSchemaObject(schema)) return;
      const target = typeof schema.$ref === "string" ? this.set.resolve(site, schema.$ref) : undefined;
      if (target) scan.targets.push(target);
      for (const direction of ["request", "response"] as const) {
        const annotation = readAnnotation(this.set, site, schema, direction);
        for (const op of annotation?.byOp.keys() ?? []) scan.views.push({ direction, op });
      }
      forEachSubschema(schema, (subschema, path) => visit(childOf(site, ...path), subschema));
    };
    visit(root, valueAt(root));
    this.#scans.set(keyOf(root), scan);
    return scan;
  }
}
