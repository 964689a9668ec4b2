import {
  type Direction,
  type Document,
  definitionsAt,
  isContainer,
  isSchema,
  keyOf,
  RESPONSE,
  rootOf,
  type Site,
  shapesAt,
  type View,
  valueAt,
} from "@ucp/core";
import type { Catalog } from "../catalog.js";
import { answersTo, chooseDocument, namesOf, operationsOf, schemaDocuments } from "../find-document.js";
import { failUnknown } from "../page.js";

export interface Found {
  readonly site: Site;
  /** Absent if the name has no suffix. */
  readonly view?: View;
}

/** Reads `types/buyer`, `cart_create_req`, `cart_resp` and `discount.json#/$defs/allocation`. */
export function findSchema(name: string, hint: string, catalog: Catalog): Found {
  const documents = schemaDocuments(catalog.model.set);
  const [file = "", pointer] = name.split(/#(.*)/s);
  const named = (stem: string): Document[] => documents.filter((document) => answersTo(document, stem));
  if (pointer !== undefined) {
    const files = named(file);
    const holders = files.filter((document) => isSchema(valueAt({ document, pointer })));
    const document = chooseDocument(holders, file, hint);
    if (document) return { site: { document, pointer } };
    if (files.length === 0) failUnknown("schema", file, namesOf(documents, file));
    const pointers = files.flatMap((one) => definitionsAt(rootOf(one))).map((site) => `#${site.pointer}`);
    return failUnknown("definition", `#${pointer}`, pointers, file);
  }
  const [, stem = name, suffix] = /^(.+)_(req|resp)$/.exec(name) ?? [];
  const direction: Direction = suffix === "req" ? "request" : "response";
  const operations = suffix === undefined ? [] : operationsOf(catalog.model);
  const readings: [string, View?][] = [
    [name],
    [stem, { direction, op: RESPONSE.op }],
    ...operations
      .filter((op) => stem.endsWith(`_${op}`))
      .map((op): [string, View] => [stem.slice(0, -op.length - 1), { direction, op }]),
  ];
  for (const [reading, view] of readings) {
    const document = chooseDocument(named(reading), reading, hint);
    if (document) return view ? shapeFor(rootOf(document), view) : { site: rootOf(document) };
  }
  const endings =
    suffix === undefined ? [""] : ["", ...operations.map((op) => `_${op}`)].map((op) => `${op}_${suffix}`);
  const names = namesOf(documents, name).flatMap((one) => endings.map((ending) => one + ending));
  return failUnknown("schema", name, names);
}

/** On a container a view picks a shape: the one for its operation, or the only one in its direction. */
export function shapeFor(site: Site, view: View): Found {
  const shapes = shapesAt(site);
  if (shapes.length === 0) return { site, view };
  const candidates = shapes.filter((shape) => shape.view.direction === view.direction);
  const only = candidates.length === 1 && view.op === RESPONSE.op ? candidates[0] : undefined;
  const operations = candidates.map((shape) => shape.view.op);
  return (
    candidates.find((shape) => shape.view.op === view.op) ??
    only ??
    failUnknown("operation", view.op, operations, site.document.path)
  );
}

/** The response, unless the schema only ever is a request. */
export function defaultView(site: Site, catalog: Catalog): View {
  const views = catalog.viewsAt(keyOf(site));
  return views.length === 1 ? (views[0] ?? RESPONSE) : RESPONSE;
}

/** The schemas that have something to show: a container says nothing but through its definitions. */
export function bodiesAt(site: Site): Site[] {
  const definitions = isContainer(valueAt(site)) ? definitionsAt(site) : [];
  return definitions.length > 0 ? definitions.flatMap(bodiesAt) : [site];
}
