import { isOfficial } from "@ucp/protocol/declarations/authority";
import { WRITE_OPERATIONS } from "@ucp/protocol/messages/operations";
import { isContainer, keyOf, rootOf, type Site, valueAt } from "../load/document.js";
import { loadSchemas, newestRelease, releaseNamedBy } from "../load/releases.js";
import { declaredName, lastSegment, shapesAt } from "../outline/capabilities.js";
import { Reach } from "../outline/reach.js";
import { RESPONSE, requestView, type View, viewKey } from "../project/view.js";
import { type ServiceOptions, servicesOf } from "../services/load-services.js";
import type { Method } from "../services/service.js";

/** Each once, requests first. */
export function distinctViews(views: readonly View[]): View[] {
  const distinct = [...new Map(views.map((view) => [viewKey(view), view])).values()];
  return distinct.sort(
    (left, right) => Number(left.direction === "response") - Number(right.direction === "response"),
  );
}

/** Any schema can be created, updated and returned, beside what its annotations and services name. */
export function withUsualViews(named: Iterable<View>): View[] {
  return distinctViews([requestView("create"), requestView("update"), ...named, RESPONSE]);
}

const shipped = new Map<string, SchemaViews>();

/** Which views the schemas of a set have, and in which of them anything is sent. */
export class SchemaViews extends Reach {
  readonly #carriedViews = new Map<string, View[]>();
  #methods: readonly Method[] | undefined;

  constructor(
    set: Reach["set"],
    readonly options: ServiceOptions = {},
  ) {
    super(set);
  }

  /** Every view that a schema has. For a container these are its shapes. */
  viewsOf(site: Site): View[] {
    if (isContainer(valueAt(site))) return shapesAt(site).map(({ view }) => view);
    return withUsualViews([...this.namedViews(site), ...this.offeredViews(site)]);
  }

  /** The requests that a service offers on a capability, even if no annotation names them. */
  offeredViews({ document, pointer }: Site): View[] {
    const name = pointer === "" ? declaredName(document) : undefined;
    if (name === undefined) return [];
    const offers = (op: string): boolean =>
      this.#allMethods().some((method) => method.name === `${op}_${lastSegment(name)}`);
    return WRITE_OPERATIONS.filter(offers).map(requestView);
  }

  /** Those of these views in which a method sends the capability. With no service to ask, all of them. */
  sentOf(capability: Site, views: readonly View[] = this.viewsOf(capability)): View[] {
    if (isContainer(valueAt(capability))) return [...views];
    const sent = this.#carried(capability);
    if (sent.length === 0) {
      const usual = this.#carriedAsShipped(capability).map(({ direction }) => direction);
      return views.filter(({ direction }) => usual.length === 0 || usual.includes(direction));
    }
    // A method whose operation no annotation names gets the plain response.
    const isSentAs = (view: View, { direction, op }: View): boolean =>
      direction === view.direction && (op === view.op || viewKey(view) === viewKey(RESPONSE));
    return views.filter((view) => sent.some((one) => isSentAs(view, one)));
  }

  #allMethods(): readonly Method[] {
    this.#methods ??= servicesOf(this.set, this.options).flatMap(({ methods }): readonly Method[] => methods);
    return this.#methods;
  }

  #carried(capability: Site): View[] {
    const name = declaredName(capability.document) ?? "";
    const key = keyOf(capability);
    const known = this.#carriedViews.get(key);
    if (known) return known;
    const views = new Map<string, View>();
    // What one search has passed without meeting the capability cannot lead to it in the next.
    let barren = new Map<string, Site>();
    for (const { capabilities, payloads } of this.#allMethods()) {
      for (const { site, view } of capabilities.includes(name) ? payloads : []) {
        if (views.has(viewKey(view))) continue;
        const reached = this.from([site], new Map(barren), (one) => keyOf(one) !== key);
        if (reached.has(key)) views.set(viewKey(view), view);
        else barren = reached;
      }
    }
    this.#carriedViews.set(key, [...views.values()]);
    return [...views.values()];
  }

  /** An extension, or UCP's schemas without their services, still travels over UCP's services. */
  #carriedAsShipped({ document }: Site): View[] {
    const name = declaredName(document) ?? "";
    if (!isOfficial(name) || [...shipped.values()].includes(this)) return [];
    const release = document.release ?? releaseNamedBy(this.set.documents) ?? newestRelease();
    const views = shipped.get(release) ?? new SchemaViews(loadSchemas({ release }));
    shipped.set(release, views);
    const original = views.set.documents.find((one) => declaredName(one) === name);
    return original ? views.#carried(rootOf(original)) : [];
  }
}
