import { forEachSubschema, isSchemaObject } from "@ucp/standalone/json-schema/schema";
import { childOf, keyOf, type Site, valueAt } from "../load/document.js";
import type { SchemaSet } from "../load/schema-set.js";
import { readAnnotation } from "../project/annotations.js";
import { type Direction, type View, viewKey } from "../project/view.js";

/** What is written in one schema, short of its references' targets. */
interface Mentions {
  readonly targets: Site[];
  /** By `viewKey`. The op is empty for an annotation as such, and set for each operation that it names. */
  readonly views: Map<string, View>;
  /** Whether it says `readOnly` or `writeOnly`. */
  isOneWay: boolean;
}

/** What the schemas of a set refer to, and which operations their annotations name. Each is read once. */
export class Reach {
  readonly #mentions = new Map<string, Mentions>();
  readonly #annotated = new Map<string, Map<string, View>>();
  readonly #oneWay = new Map<string, boolean>();

  constructor(readonly set: SchemaSet) {}

  /** Adds the sites, and all that they lead to, to `reached`. */
  from(
    sites: readonly Site[],
    reached: Map<string, Site> = new Map(),
    follows: (site: Site) => boolean = () => true,
  ): Map<string, Site> {
    const pending = [...sites];
    for (const site of pending) {
      if (reached.has(keyOf(site))) continue;
      reached.set(keyOf(site), site);
      if (follows(site)) pending.push(...this.mentionsAt(site).targets);
    }
    return reached;
  }

  /** The first schemas outside the service documents that these lead to. */
  exits(sites: readonly Site[]): Site[] {
    const isInside = (site: Site): boolean => site.document.kind !== "schema" || sites.includes(site);
    return [...this.from(sites, new Map(), isInside).values()].filter((site) => !isInside(site));
  }

  /** The views that annotations in reach name. With none in a direction, the operation is immaterial. */
  namedViews(site: Site, direction?: Direction): View[] {
    const views = [...this.#annotatedViews(site).values()];
    return views.filter((view) => view.op !== "" && view.direction === (direction ?? view.direction));
  }

  /** One view for all those in which the schema reads the same as in this one. */
  canonical(site: Site, view: View): View {
    const annotated = this.#annotatedViews(site);
    if (annotated.has(viewKey(view))) return view;
    return {
      direction: annotated.size > 0 || this.hasOneWayFields(site) ? view.direction : "response",
      op: "",
    };
  }

  /** Whether anything in reach is `readOnly` or `writeOnly`. */
  hasOneWayFields(site: Site): boolean {
    const found =
      this.#oneWay.get(keyOf(site)) ??
      [...this.from([site]).values()].some((one) => this.mentionsAt(one).isOneWay);
    this.#oneWay.set(keyOf(site), found);
    return found;
  }

  mentionsAt(site: Site): Mentions {
    let mentions = this.#mentions.get(keyOf(site));
    if (!mentions) {
      mentions = { targets: [], views: new Map(), isOneWay: false };
      this.#mentions.set(keyOf(site), mentions);
      this.#scan(site, valueAt(site), mentions);
    }
    return mentions;
  }

  #annotatedViews(site: Site): Map<string, View> {
    const views =
      this.#annotated.get(keyOf(site)) ??
      new Map([...this.from([site]).values()].flatMap((one) => [...this.mentionsAt(one).views]));
    this.#annotated.set(keyOf(site), views);
    return views;
  }

  #scan(site: Site, schema: unknown, mentions: Mentions): void {
    if (!isSchemaObject(schema)) return;
    if (schema.readOnly === true || schema.writeOnly === true) mentions.isOneWay = true;
    for (const ref of [schema.$ref, schema.$dynamicRef]) {
      const target = typeof ref === "string" ? this.set.resolve(site, ref) : undefined;
      if (target) mentions.targets.push(target);
    }
    for (const direction of ["request", "response"] as const) {
      const annotation = readAnnotation(this.set, site, schema, direction);
      for (const op of annotation ? ["", ...annotation.byOp.keys()] : [])
        mentions.views.set(viewKey({ direction, op }), { direction, op });
    }
    forEachSubschema(schema, (subschema, path) => this.#scan(childOf(site, ...path), subschema, mentions));
  }
}
