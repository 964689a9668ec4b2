import type { Site } from "../load/document.js";
import { RESPONSE, type View, viewKey } from "../project/view.js";
import { withUsualViews } from "../views/schema-views.js";
import type { Claimant } from "./claim-names.js";
import type { GraphNode } from "./graph.js";
import { candidateNames, nameInView, pascalCase } from "./names.js";

/** A named schema, and the views in which the model holds it. */
export class Thing implements Claimant {
  readonly site: Site;
  readonly views = new Map<string, View>();
  /** Views that get a name although the schema is the same in all of them. */
  readonly aliases: View[] = [];

  constructor(
    readonly node: GraphNode,
    readonly fixedView: View | undefined,
  ) {
    this.site = node.site;
  }

  /** The views that it is given whether or not anything refers to it. */
  ownViews(): View[] {
    if (this.fixedView) return [this.fixedView];
    if (/.Response$/.test(candidateNames(this.site)[0] ?? "")) return [RESPONSE];
    return withUsualViews(this.node.mentioned.values());
  }

  /** The view that stands for all those in which the schema reads the same as in this one. */
  canonical(view: View): View {
    if (!this.node.varies) return RESPONSE;
    return view.direction === "response" && !this.node.mentioned.has(viewKey(view)) ? RESPONSE : view;
  }

  nameFor(thing: string, view: View): string {
    const { fixedView } = this;
    if (fixedView && viewKey(this.canonical(fixedView)) === viewKey(view)) {
      if (thing.endsWith(pascalCase(fixedView.direction))) return thing;
      return nameInView(thing, fixedView.direction === "request" ? fixedView : view);
    }
    return this.node.varies ? nameInView(thing, view) : thing;
  }

  namesFor(thing: string): string[] {
    const held = [...this.views.values()].map((view) => this.nameFor(thing, view));
    return [...held, ...this.aliases.map((view) => nameInView(thing, view))];
  }
}
