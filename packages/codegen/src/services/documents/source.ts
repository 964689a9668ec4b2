import {
  childOf,
  isObject,
  type JsonObject,
  jsonFile,
  type OutputFile,
  rootOf,
  type Site,
  valueAt,
} from "@ucp/core";
import type { Service } from "@ucp/core/services";

/** The members of a source object that carry over as they are. */
export function membersAt(site: Site, ...without: readonly string[]): JsonObject {
  const value = valueAt(site);
  return Object.fromEntries(
    Object.entries(isObject(value) ? value : {}).filter(([key]) => !without.includes(key)),
  );
}

export function infoOf({ document, title, version }: Service): JsonObject {
  return { ...membersAt(childOf(rootOf(document), "info")), title, version: version ?? "unreleased" };
}

/** A file for each service, named for its source's folder and file: `shopping.rest.openapi.json`. */
export function documentFiles<S extends Service>(
  folder: string,
  services: readonly S[],
  documentOf: (service: S) => JsonObject,
): OutputFile[] {
  const taken = new Set<string>();
  return services.map((service) => {
    const steps = service.document.path
      .replace(/\.(json|ya?ml)$/i, "")
      .split("/")
      .slice(-2);
    const words = steps.flatMap((step) => step.split(/[^\p{L}\p{N}_-]+/u)).filter(Boolean);
    let name = [...new Set(words)].join(".");
    while (taken.has(name.toLowerCase())) name += "_";
    taken.add(name.toLowerCase());
    return jsonFile(`${folder}/${name}.json`, documentOf(service));
  });
}
