import { parsePointer } from "@ucp/protocol/json/pointer";
import { isObject, type JsonObject, setMember } from "@ucp/protocol/json/value";
import {
  DRAFT_2020_12,
  isSchemaObject,
  KEYWORD_KINDS,
  type Lookup,
  mapSubschemas,
  type Schema,
  type SchemaObject,
} from "@ucp/standalone/json-schema/schema";
import type { Composition } from "../compose/capability-graph.js";
import { entriesOf } from "../compose/entry-schemas.js";
import { isUcpUrl, type Workspace } from "../find/workspace.js";
import { childOf, definitionsAt, isContainer, keyOf, type Site, valueAt } from "../load/document.js";
import type { SchemaSet } from "../load/schema-set.js";
import { checkReachable } from "../normalize/loops.js";
import { shapesAt } from "../outline/capabilities.js";
import { originOf } from "../project/origin.js";
import { Projection } from "../project/projection.js";
import { RESPONSE, type View, viewKey } from "../project/view.js";
import { SchemaCloser } from "./close-schema.js";
import { Inliner, type InlinerHooks } from "./inline-references.js";

export interface PrintOptions {
  /** Without a view, annotations stay as they are written. */
  view?: View | undefined;
  /** Keeps members that are not JSON Schema's, such as `name` and `requires`. */
  keepMetadata?: boolean | undefined;
}

/** Prints schemas for one view as standard JSON Schema. */
export class SchemaPrinter {
  readonly #lookup: Lookup;
  readonly #closer: SchemaCloser | undefined;

  constructor(
    readonly workspace: Workspace,
    readonly options: PrintOptions,
  ) {
    const {
      set,
      options: { includeFuture, strict },
    } = workspace;
    this.#lookup = options.view
      ? new Projection(set, options.view, { includeFuture }).lookup
      : sourceLookup(set);
    const isUcp = (): boolean => set.documents.some(({ id = "" }) => isUcpUrl(id));
    this.#closer = strict ? new SchemaCloser(this.#lookup, isUcp) : undefined;
  }

  /** One self-contained schema that holds when all these entries do. */
  entries(sites: readonly Site[]): Schema {
    const inliner = new Inliner(this.#lookup);
    return this.#finish(this.#body(sites, inliner), inliner, { $schema: DRAFT_2020_12 });
  }

  /** The root alone, an `allOf` of its extensions, or for a container the same for each shape. */
  composition(composition: Composition): Schema {
    const { set } = this.workspace;
    const { root, extensions } = composition;
    if (extensions.size === 0) return this.document(root, true);
    const inliner = new Inliner(this.#lookup);
    const bodyFor = (view: View): Schema => this.#body(entriesOf(set, composition, view), inliner, true);
    const body = isContainer(valueAt(root))
      ? {
          type: "object" as const,
          $defs: Object.fromEntries(shapesAt(root).map(({ view }) => [viewKey(view), bodyFor(view)])),
        }
      : bodyFor(RESPONSE);
    return this.#finish(body, inliner, { $schema: DRAFT_2020_12 });
  }

  /** A file in its own shape, with its `$defs`. Unless it is bundled, its references stay as they are written. */
  document(root: Site, bundled: boolean): Schema {
    const source = valueAt(root);
    if (!isObject(source) || root.pointer !== "") return this.entries([root]);
    const definitions = allDefinitions(root);
    const addressable = new Set([root, ...definitions].map(keyOf));
    const localRef = (key: string): string | undefined =>
      addressable.has(key)
        ? `#${encodeURI(key.slice(keyOf(root).length)).replaceAll("#", "%23")}`
        : undefined;
    const inliner = new Inliner(this.#lookup, bundled ? { keptRef: localRef } : asWritten(root, addressable));
    const body = this.#body([root], inliner, false, bundled) as SchemaObject;
    // Other schemas build on a definition, so only a container's shapes, which stand alone, are closed.
    const shapes = new Set(shapesAt(root).map(({ site }) => keyOf(site)));
    for (const site of definitions) {
      if (bundled) checkReachable(this.workspace.set, [keyOf(site)], this.#lookup);
      const printed = shapes.has(keyOf(site))
        ? this.#body([site], inliner, false, bundled)
        : inliner.print(this.#lookup(keyOf(site)));
      setAtPointer(body, site.pointer, printed);
    }
    const isKept = (key: string): boolean =>
      /^\$(schema|id)$/.test(key) ||
      (Boolean(this.options.keepMetadata) && !KEYWORD_KINDS.has(key) && !key.startsWith("ucp_"));
    const heading = Object.fromEntries(Object.entries(source).filter(([key]) => isKept(key)));
    // Whichever draft the file names, it was read and is printed as 2020-12.
    if ("$schema" in heading) heading.$schema = DRAFT_2020_12;
    if (Array.isArray(source.required) && !body.required) body.required = [];
    return this.#finish(body, inliner, heading);
  }

  #body(sites: readonly Site[], inliner: Inliner, asAllOf = false, isChecked = true): Schema {
    if (isChecked) checkReachable(this.workspace.set, sites.map(keyOf), this.#lookup);
    const schemas = sites.map((site) => this.#lookup(keyOf(site)));
    const printed = schemas.map((schema) => inliner.print(schema));
    const body = printed.length === 1 && !asAllOf ? (printed[0] ?? true) : { allOf: printed };
    return this.#closer?.close(body, schemas) ?? body;
  }

  #finish(body: Schema, inliner: Inliner, heading: JsonObject): Schema {
    if (typeof body === "boolean") return body;
    const $defs = { ...body.$defs, ...inliner.definitions, ...this.#closer?.definitions };
    return { ...heading, ...body, ...(Object.keys($defs).length > 0 && { $defs }) };
  }
}

/** Gives each schema of this document its own `$ref` text and identifiers back, dangling or not. */
function asWritten({ document }: Site, addressable: ReadonlySet<string>): InlinerHooks {
  const sourceOf = (schema: SchemaObject): SchemaObject | undefined => {
    const origin = originOf(schema);
    return origin?.document === document ? (valueAt(origin) as SchemaObject) : undefined;
  };
  return {
    keptRef(key, holder) {
      const ref = sourceOf(holder)?.$ref;
      // A pointer to anything but a definition may lead to a field that this view leaves out.
      return ref?.startsWith("#/") && !addressable.has(key) ? undefined : ref;
    },
    finish(printed, projected) {
      const { $ref, $id, $anchor, allOf } = sourceOf(projected) ?? {};
      const isDangling =
        $ref !== undefined && projected.$ref === undefined && projected.allOf?.length === allOf?.length;
      return {
        ...($id !== undefined && { $id }),
        ...($anchor !== undefined && { $anchor }),
        ...(isDangling && { $ref }),
        ...printed,
      };
    },
  };
}

/** Reads schemas with their annotations, changing only what ties them to their own file. */
function sourceLookup(set: SchemaSet): Lookup {
  const read = (site: Site, source: unknown): Schema => {
    if (!isSchemaObject(source)) return source !== false;
    const own = Object.entries(source).filter(([key]) =>
      KEYWORD_KINDS.has(key) ? KEYWORD_KINDS.get(key) !== "structure" : /^(ucp_|x-)/.test(key),
    );
    const { $ref, ...copy } = mapSubschemas(Object.fromEntries(own), (part, path) =>
      read(childOf(site, ...path), part),
    );
    const target = typeof $ref === "string" ? set.resolve(site, $ref) : undefined;
    return target ? { $ref: keyOf(target), ...copy } : copy;
  };
  return (key) => {
    const site = set.siteOf(key);
    return site ? read(site, valueAt(site)) : true;
  };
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
