import { parsePointer } from "@ucp/protocol/json/pointer";
import { isObject, type JsonObject, setMember } from "@ucp/protocol/json/value";
import {
  DRAFT_2020_12,
  KEYWORD_KINDS,
  type Lookup,
  type Schema,
  type SchemaObject,
} from "@ucp/standalone/json-schema/schema";
import type { Composition } from "../compose/capability-graph.js";
import { entriesOf } from "../compose/entry-schemas.js";
import { isUcpUrl, type Workspace } from "../find/workspace.js";
import { definitionsAt, isContainer, keyOf, type Site, valueAt } from "../load/document.js";
import { checkReachable } from "../normalize/loops.js";
import { shapesAt } from "../outline/capabilities.js";
import { Projection } from "../project/projection.js";
import { RESPONSE, type View, viewKey } from "../project/view.js";
import { SchemaCloser } from "./close-schema.js";
import { Inliner, type InlinerHooks } from "./inline-references.js";
import { asWritten, sourceLookup } from "./source-form.js";

export interface PrintOptions {
  /** Without a view, annotations stay as they are written. */
  view?: View | undefined;
  /** Keeps members that are not JSON Schema's, such as `name` and `requires`. */
  keepMetadata?: boolean | undefined;
  /** Lays the output out as ucp-schema does, whose users take one definition or branch out of it. */
  compatible?: boolean | undefined;
}

/** A part of the output with `$defs` of its own, which hold what it cannot write in place. */
interface Resource {
  readonly inliner: Inliner;
  readonly closer: SchemaCloser | undefined;
}

/** Prints schemas for one view as standard JSON Schema. */
export class SchemaPrinter {
  readonly #lookup: Lookup;
  readonly #inlined = { count: 0 };

  constructor(
    readonly workspace: Workspace,
    readonly options: PrintOptions,
  ) {
    const { includeFuture } = workspace.options;
    this.#lookup = options.view
      ? new Projection(workspace.set, options.view, { includeFuture }).lookup
      : sourceLookup(workspace.set);
  }

  /** One self-contained schema that holds when all these entries do. */
  entries(sites: readonly Site[]): Schema {
    const resource = this.#resource();
    return finish(this.#body(sites, resource), resource, { $schema: DRAFT_2020_12 });
  }

  /** The root alone, an `allOf` of its extensions, or for a container the same for each shape. */
  composition(composition: Composition): Schema {
    const { root, extensions } = composition;
    if (extensions.size === 0) return this.document(root, true);
    const resource = this.#resource();
    const sitesFor = (view: View): Site[] => entriesOf(this.workspace.set, composition, view);
    if (!isContainer(valueAt(root))) {
      const body = this.#extended(root, sitesFor(RESPONSE), resource);
      return finish(body, resource, { $schema: DRAFT_2020_12 });
    }
    if (this.options.compatible && root.pointer === "") return this.document(root, true, sitesFor);
    const shapes = shapesAt(root).map(({ view, site }) => [
      viewKey(view),
      this.#extended(site, sitesFor(view), resource),
    ]);
    const body = { type: "object" as const, $defs: Object.fromEntries(shapes) };
    return finish(body, resource, { $schema: DRAFT_2020_12 });
  }

  /** A file in its own shape, with its `$defs`. Unless it is bundled, its references stay as they are written. */
  document(root: Site, bundled: boolean, sitesFor?: (view: View) => Site[]): Schema {
    const source = valueAt(root);
    if (!isObject(source) || root.pointer !== "") return this.entries([root]);
    const standAlone = bundled && Boolean(this.options.compatible);
    const definitions = allDefinitions(root);
    const addressable = new Set([root, ...(standAlone ? [] : definitions)].map(keyOf));
    const localRef = (key: string): string | undefined =>
      addressable.has(key)
        ? `#${encodeURI(key.slice(keyOf(root).length)).replaceAll("#", "%23")}`
        : undefined;
    const resource = this.#resource(bundled ? { keptRef: localRef } : asWritten(root, addressable));
    const body = this.#body([root], resource, bundled) as SchemaObject;
    const shapes = new Map(shapesAt(root).map(({ site, view }) => [keyOf(site), view]));
    for (const site of definitions) {
      const view = shapes.get(keyOf(site));
      let printed: Schema;
      if (standAlone) printed = this.#standingAlone(site, (view && sitesFor?.(view)) ?? [site]);
      // Other schemas build on a definition, so only a container's shapes are closed.
      else printed = this.#body([site], view ? resource : { ...resource, closer: undefined }, bundled);
      setAtPointer(body, site.pointer, printed);
    }
    const isKept = (key: string): boolean =>
      /^\$(schema|id)$/.test(key) ||
      (Boolean(this.options.keepMetadata) && !KEYWORD_KINDS.has(key) && !key.startsWith("ucp_"));
    const heading = Object.fromEntries(Object.entries(source).filter(([key]) => isKept(key)));
    // Whichever draft the file names, it was read and is printed as 2020-12.
    if ("$schema" in heading) heading.$schema = DRAFT_2020_12;
    if (Array.isArray(source.required) && !body.required) body.required = [];
    return finish(body, resource, heading);
  }

  /** A definition that means the same in its file and out of it: an `$id` ties its `$ref`s to its own `$defs`. */
  #standingAlone(site: Site, entries: readonly Site[]): Schema {
    const resource = this.#resource();
    const body = entries.length > 1 ? this.#extended(site, entries, resource) : this.#body(entries, resource);
    if (Object.keys(definitionsOf(resource)).length === 0) return body;
    return finish(body, resource, { $id: `urn:ucp:definition:${encodeURIComponent(keyOf(site))}` });
  }

  #resource(hooks?: InlinerHooks): Resource {
    const { set, options } = this.workspace;
    const isUcp = (): boolean => set.documents.some(({ id = "" }) => isUcpUrl(id));
    return {
      inliner: new Inliner(this.#lookup, hooks, this.#inlined),
      closer: options.strict ? new SchemaCloser(this.#lookup, isUcp) : undefined,
    };
  }

  #extended(base: Site, sites: readonly Site[], resource: Resource): Schema {
    const hasBase = sites.length > 1 && sites[0] !== undefined && keyOf(sites[0]) === keyOf(base);
    const join = this.options.compatible && hasBase ? branchesBesideBase : (allOf: Schema[]) => ({ allOf });
    return this.#body(sites, resource, true, join);
  }

  #body(sites: readonly Site[], { inliner, closer }: Resource, isChecked = true, join = conjunction): Schema {
    if (isChecked) checkReachable(this.workspace.set, sites.map(keyOf), this.#lookup);
    const schemas = sites.map((site) => this.#lookup(keyOf(site)));
    const body = join(schemas.map((schema) => inliner.print(schema)));
    return closer?.close(body, schemas) ?? body;
  }
}

function conjunction(schemas: Schema[]): Schema {
  return schemas.length === 1 ? (schemas[0] ?? true) : { allOf: schemas };
}

/** One `allOf` branch for each extension. The base still applies, though none of them builds on it. */
function branchesBesideBase([base = true, ...allOf]: Schema[]): Schema {
  const mayShare =
    typeof base === "object" && !Object.keys(base).some((key) => /^(allOf|unevaluated)/.test(key));
  return mayShare ? { ...base, allOf } : { anyOf: [base], allOf };
}

function definitionsOf({ inliner, closer }: Resource): Record<string, Schema> {
  return { ...inliner.definitions, ...closer?.definitions };
}

function finish(body: Schema, resource: Resource, heading: JsonObject): Schema {
  if (typeof body === "boolean") return body;
  const $defs = { ...body.$defs, ...definitionsOf(resource) };
  return { ...heading, ...body, ...(Object.keys($defs).length > 0 && { $defs }) };
}

/** The definitions under a root, each before those nested in it. */
function allDefinitions(site: Site): Site[] {
  return definitionsAt(site).flatMap((definition) => [definition, ...allDefinitions(definition)]);
}

function setAtPointer(root: SchemaObject, pointer: string, schema: Schema): void {
  const steps = parsePointer(pointer);
  const last = steps.pop() ?? "";
  let holder: Record<string, unknown> = root;
  for (const step of steps) {
    if (!Object.hasOwn(holder, step) || !isObject(holder[step])) setMember(holder, step, {});
    holder = holder[step] as Record<string, unknown>;
  }
  setMember(holder, last, schema);
}
