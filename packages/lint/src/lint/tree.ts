import {
  childOf,
  type Document,
  definitionsAt,
  forEachSubschema,
  isObject,
  isSchemaObject,
  keyOf,
  rootOf,
  type SchemaObject,
  type SchemaSet,
  type Site,
  type SubschemaPath,
  valueAt,
} from "@ucp/core";
import { embeddedParts } from "./embedded.js";

/** A schema as it is written, with its links to the others. */
export interface SchemaNode {
  readonly site: Site;
  readonly schema: SchemaObject;
  /** A document's root, a definition and a schema in a service document have no parent. */
  readonly parent: SchemaNode | undefined;
  readonly path: SubschemaPath | [];
  /** Whether it belongs to a service description rather than to a schema's definitions. */
  readonly embedded: boolean;
  readonly children: SchemaNode[];
  readonly referrers: SchemaNode[];
  target?: SchemaNode;
}

/** A `$ref`, in a schema or elsewhere in a service document. */
export interface Reference {
  readonly site: Site;
  readonly ref: string;
  readonly target: Site | undefined;
}

/** Every schema in some documents and in those that they refer to. Data under `default` or `const` is not one. */
export class SchemaTree {
  readonly nodes: SchemaNode[] = [];
  readonly references: Reference[] = [];
  readonly #byKey = new Map<string, SchemaNode>();
  readonly #indexed = new Set<Document>();
  readonly #set: SchemaSet;
  #linked = 0;

  constructor(set: SchemaSet) {
    this.#set = set;
  }

  add(documents: readonly Document[]): void {
    for (const document of documents) this.#index(document);
    for (let node = this.nodes[this.#linked]; node; node = this.nodes[++this.#linked]) this.#link(node);
  }

  nodeAt(site: Site): SchemaNode | undefined {
    return this.#byKey.get(keyOf(site));
  }

  #index(document: Document): void {
    if (this.#indexed.has(document) || document.kind === "data") return;
    this.#indexed.add(document);
    if (document.kind === "schema") this.#addNode(rootOf(document), document.value, false);
    const { schemas, references } = embeddedParts(document);
    for (const site of schemas) this.#addNode(site, valueAt(site), true);
    for (const { site, ref } of references) this.#resolve(site, ref);
  }

  #addNode(
    site: Site,
    schema: unknown,
    embedded: boolean,
    parent?: SchemaNode,
    path: SchemaNode["path"] = [],
  ): SchemaNode | undefined {
    if (!isSchemaObject(schema)) return undefined;
    const node: SchemaNode = { site, schema, parent, path, embedded, children: [], referrers: [] };
    this.nodes.push(node);
    this.#byKey.set(keyOf(site), node);
    parent?.children.push(node);
    forEachSubschema(schema, (child, steps) =>
      this.#addNode(childOf(site, ...steps), child, embedded, node, steps),
    );
    if (isObject(schema.$defs) || isObject(schema.definitions)) {
      for (const definition of definitionsAt(site, schema))
        this.#addNode(definition, valueAt(definition), embedded);
    }
    return node;
  }

  #link(node: SchemaNode): void {
    const { $ref } = node.schema;
    const site = typeof $ref === "string" ? this.#resolve(node.site, $ref) : undefined;
    if (!site) return;
    this.#index(site.document);
    const target = this.nodeAt(site) ?? this.#addNode(site, valueAt(site), node.embedded);
    target?.referrers.push(node);
    if (target) node.target = target;
  }

  #resolve(site: Site, ref: string): Site | undefined {
    const target = this.#set.resolve(site, ref);
    this.references.push({ site, ref, target });
    return target;
  }
}

/** The name of the field that a node describes, if it stands directly under `properties`. */
export function fieldName({ path }: SchemaNode): string | undefined {
  return path[0] === "properties" ? String(path[1]) : undefined;
}

/** Whether a node, or one that encloses it, stands under one of these keywords. */
export function isUnder(node: SchemaNode, ...keywords: string[]): boolean {
  return (
    node.parent !== undefined && (keywords.includes(node.path[0] ?? "") || isUnder(node.parent, ...keywords))
  );
}
