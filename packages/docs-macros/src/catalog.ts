import {
  type Definition,
  type Document,
  type Lookup,
  type Model,
  Projection,
  parsePointer,
  pascalCase,
  RESPONSE,
  type View,
  viewKey,
} from "@ucp/core";
import { type Piece, reused } from "@ucp/core/internal/model/reuse";
import { withoutOneWayFields } from "@ucp/core/internal/views/one-way-fields";

/** A schema in one view, under the name that its TypeScript type has. */
export interface NamedType {
  readonly name: string;
  readonly key: string;
  readonly view: View;
}

/** Gives the address of a type's table, and sees to it that the table is written. */
export type Linker = (type: NamedType) => string;

/** What a table is printed in: one view of the schemas, on one page. */
export interface Scope {
  readonly lookup: Lookup;
  /** A Markdown link to the type that a `$ref` names. */
  link(key: string): string;
}

interface PrintedLink {
  readonly key: string;
  readonly view: View;
  readonly text: string;
}

/** The model as the docs read it: in any view that a page asks for, with the planned fields. */
export class Catalog {
  readonly #projections = new Map<string, Projection>();
  readonly #definitionsByKey = new Map<string, Definition[]>();
  readonly #unheld = new Map<string, NamedType>();
  readonly #unheldNames = new Set<string>();
  #links: PrintedLink[] | undefined;

  constructor(readonly model: Model) {
    for (const definition of model.definitions.values()) {
      this.#definitionsByKey.set(definition.key, [...this.definitionsAt(definition.key), definition]);
    }
  }

  definitionsAt(key: string): readonly Definition[] {
    return this.#definitionsByKey.get(key) ?? [];
  }

  documentOf(key: string): Document {
    const site = this.model.set.siteOf(key);
    if (!site) throw new Error(`No document holds ${key}`);
    return site.document;
  }

  /** The views that tell a schema apart, in the order of its life: create, update, the rest, responses. */
  viewsAt(key: string, withAlike = false): View[] {
    const views = this.definitionsAt(key).flatMap(({ view, aliasOf }) =>
      view && (withAlike || !aliasOf) ? [view] : [],
    );
    const rank = ({ direction, op }: View): number =>
      (direction === "response" ? 3 : 0) + (op === "create" ? 0 : op === "update" ? 1 : 2);
    return views.length > 0 ? views.sort((left, right) => rank(left) - rank(right)) : [RESPONSE];
  }

  lookupIn(view: View): Lookup {
    const projection =
      this.#projections.get(viewKey(view)) ?? new Projection(this.model.set, view, { includeFuture: true });
    this.#projections.set(viewKey(view), projection);
    return projection.lookup;
  }

  /** A type that serves both directions shows its `readOnly` and `writeOnly` fields. */
  scopeOf({ key, view }: NamedType, linker: Linker): Scope {
    const scope = this.scope(view, linker);
    return this.definitionsAt(key).some((one) => one.view)
      ? scope
      : { ...scope, lookup: this.lookupIn(view) };
  }

  scope(view: View, linker: Linker): Scope {
    return {
      lookup: withoutOneWayFields(this.lookupIn(view), view),
      link: (key) => {
        const text = this.#link(key, view, linker);
        this.#links?.push({ key, view, text });
        return text;
      },
    };
  }

  /** A section whose links all come from `linker`. Reusing it asks for each again, since a name may have moved. */
  section(piece: Piece, linker: Linker, print: () => string): string {
    const record = (): { text: string; links: PrintedLink[] } => {
      const links: PrintedLink[] = [];
      this.#links = links;
      const text = print();
      this.#links = undefined;
      return { text, links };
    };
    return reused(this.model, piece, record, ({ links }) =>
      links.every(({ key, view, text }) => this.#link(key, view, linker) === text),
    ).text;
  }

  #link(key: string, view: View, linker: Linker): string {
    const type = this.typeAt(key, view);
    return `[${type.name}](${linker(type)})`;
  }

  typeAt(key: string, view: View): NamedType {
    const held = this.model.definitionOf(key, view);
    return held ? { name: held.aliasOf ?? held.name, key: held.key, view } : this.#unheldType(key, view);
  }

  /** The model leaves out a view that no payload reaches, but a page or a planned field may ask for it. */
  #unheldType(key: string, view: View): NamedType {
    const identity = `${viewKey(view)} ${key}`;
    const known = this.#unheld.get(identity);
    if (known) return known;
    const thing =
      (this.definitionsAt(key)[0] ?? this.model.definitionOf(key, RESPONSE))?.thing ??
      pascalCase(parsePointer(key).at(-1) ?? key);
    const op = view.direction === "response" && view.op === RESPONSE.op ? "" : view.op;
    let name = thing + pascalCase(`${op} ${view.direction}`);
    while (this.model.definitions.has(name) || this.#unheldNames.has(name)) name += "_";
    const type = { name, key, view };
    this.#unheld.set(identity, type);
    this.#unheldNames.add(name);
    return type;
  }
}

/** "create request", "response". */
export function viewLabel({ direction, op }: View): string {
  return direction === "response" && op === RESPONSE.op
    ? direction
    : `${op.replaceAll("_", " ")} ${direction}`;
}
