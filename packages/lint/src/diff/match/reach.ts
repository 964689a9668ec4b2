import {
  childOf,
  forEachSubschema,
  isSchemaObject,
  keyOf,
  RESPONSE,
  readAnnotation,
  requestView,
  type SchemaSet,
  type Site,
  type View,
  valueAt,
  viewKey,
} from "@ucp/core";

interface Mentions {
  readonly targets: Site[];
  /** The op is empty for an annotation as such, and set for each operation that it names. */
  views: View[];
}

/** What the schemas of one set refer to, and which operations their annotations name. */
export class Reach {
  readonly #mentions = new Map<string, Mentions>();
  readonly #annotated = new Map<string, Map<string, View>>();

  constructor(readonly set: SchemaSet) {}

  /** Adds the sites, and all that they lead to, to `reached`. */
  from(sites: readonly Site[], reached: Map<string, Site> = new Map()): Map<string, Site> {
    const pending = [...sites];
    for (const site of pending) {
      if (reached.has(keyOf(site))) continue;
      reached.set(keyOf(site), site);
      pending.push(...this.targetsOf(site));
    }
    return reached;
  }

  targetsOf(site: Site): readonly Site[] {
    return this.#mentionsAt(site).targets;
  }

  /** The views that every schema has, and those that annotations within reach name. */
  viewsOf(site: Site): View[] {
    const named = [...this.#annotatedViews(site).values()].filter(({ op }) => op !== "");
    return distinctViews([requestView("create"), requestView("update"), ...named, RESPONSE]);
  }

  /** One view for all those in which the schema reads the same as in this one. */
  canonical(site: Site, view: View): View {
    const annotated = this.#annotatedViews(site);
    if (annotated.has(viewKey(view))) return view;
    return { direction: annotated.size > 0 ? view.direction : "response", op: "" };
  }

  #annotatedViews(site: Site): Map<string, View> {
    let views = this.#annotated.get(keyOf(site));
    if (!views) {
      const all = [...this.from([site]).values()].flatMap((one) => this.#mentionsAt(one).views);
      views = new Map(all.map((view) => [viewKey(view), view]));
      this.#annotated.set(keyOf(site), views);
    }
    return views;
  }

  #mentionsAt(site: Site): Mentions {
    let mentions = this.#mentions.get(keyOf(site));
    if (!mentions) {
      mentions = { targets: [], views: [] };
      this.#mentions.set(keyOf(site), mentions);
      this.#scan(site, valueAt(site), mentions);
      mentions.views = distinctViews(mentions.views);
    }
    return mentions;
  }

  #scan(site: Site, schema: unknown, mentions: Mentions): void {
    if (!isSchemaObject(schema)) return;
    for (const ref of [schema.$ref, schema.$dynamicRef]) {
      const target = typeof ref === "string" ? this.set.resolve(site, ref) : undefined;
      if (target) mentions.targets.push(target);
    }
    for (const direction of ["request", "response"] as const) {
      const annotation = readAnnotation(this.set, site, schema, direction);
      for (const op of annotation ? ["", ...annotation.byOp.keys()] : [])
        mentions.views.push({ direction, op });
    }
    forEachSubschema(schema, (subschema, path) => this.#scan(childOf(site, ...path), subschema, mentions));
  }
}

export interface Reaches {
  readonly before: Reach;
  readonly after: Reach;
}

/** Each once, requests first. */
export function distinctViews(views: readonly View[]): View[] {
  const distinct = [...new Map(views.map((view) => [viewKey(view), view])).values()];
  return distinct.sort(
    (left, right) => Number(left.direction === "response") - Number(right.direction === "response"),
  );
}
