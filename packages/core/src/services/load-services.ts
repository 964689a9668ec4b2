import { isObject, type JsonObject, textOf } from "@ucp/protocol/json/value";
import { childOf, type Document, placeOf, rootOf } from "../load/document.js";
import { quietly } from "../load/quietly.js";
import type { SchemaSet } from "../load/schema-set.js";
import { Reach } from "../outline/reach.js";
import { readHttpOperations } from "./openapi.js";
import { addContributedMethods, isRpcDocument, outlineRpc, readRpcMethods } from "./openrpc.js";
import type { Method, Service } from "./service.js";

export interface ServiceOptions {
  /** The UCP operation of each method or operationId whose documents leave it open. */
  operations?: Readonly<Record<string, string>> | undefined;
}

const loaded = new WeakMap<SchemaSet, Service[]>();

/** The services as they were last loaded. If nobody has asked for them, their mistakes concern nobody. */
export function servicesOf(set: SchemaSet, options?: ServiceOptions): Service[] {
  return loaded.get(set) ?? quietly(set, () => loadServices(set, options));
}

/** Reads the set's OpenAPI and OpenRPC documents. Mistakes in them go to the set's `diagnostics`. */
export function loadServices(set: SchemaSet, { operations = {} }: ServiceOptions = {}): Service[] {
  const context = { set, reach: new Reach(set), operations };
  const documents = [...set.documents];
  const outlines = documents.filter(isRpcDocument).map((document) => outlineRpc(set, document));
  addContributedMethods(set, outlines);
  const services = documents.flatMap((document): Service[] => {
    const outline = outlines.find((one) => one.document === document);
    if (outline) {
      const methods = distinct(set, readRpcMethods(context, outline));
      return [{ ...headingOf(document), transport: outline.transport, methods }];
    }
    if (document.kind !== "openapi") return [];
    checkOpenApiVersion(set, document);
    const methods = distinct(set, readHttpOperations(context, document));
    return [{ ...headingOf(document), transport: "rest", methods }];
  });
  warnOfSharedNames(set, services);
  loaded.set(set, services);
  return services;
}

/** A message names its method and not its document, so the services on one transport share their names. */
function warnOfSharedNames(set: SchemaSet, services: readonly Service[]): void {
  const owners = new Map<string, Document>();
  for (const { transport, document, methods } of services) {
    for (const { name, site } of methods) {
      const owner = owners.get(`${transport} ${name}`);
      if (!owner) owners.set(`${transport} ${name}`, document);
      else {
        const message = `${owner.path} also has "${name}", and generated services use that one.`;
        const remedy = "Rename one of them, or generate the two services apart.";
        set.report({
          code: "shared-method-name",
          severity: "warning",
          message,
          remedy,
          place: placeOf(site),
        });
      }
    }
  }
}

function headingOf(document: Document): Pick<Service, "document" | "title" | "version"> {
  const root = document.value as JsonObject;
  const info = isObject(root.info) ? root.info : root;
  const version = textOf(info.version) ?? document.release;
  return { document, title: textOf(info.title) ?? document.path, version };
}

function distinct<M extends Method>(set: SchemaSet, methods: readonly M[]): M[] {
  const byName = new Map<string, M>();
  for (const method of methods) {
    const { name, site } = method;
    if (!byName.has(name)) byName.set(name, method);
    else set.reportAt(site, "duplicate-method", `This service already has "${name}".`, "Rename one of them.");
  }
  return [...byName.values()];
}

function checkOpenApiVersion(set: SchemaSet, document: Document): void {
  const version = String((document.value as JsonObject).openapi);
  if (/^3\.1(\.|$)/.test(version)) return;
  set.report({
    code: "openapi-version",
    severity: "warning",
    message: `This document is OpenAPI ${version}, and is read as 3.1, where "nullable" has no effect.`,
    remedy: 'Write its schemas as JSON Schema 2020-12, and set "openapi" to "3.1.0".',
    place: placeOf(childOf(rootOf(document), "openapi")),
  });
}
