import type { Service } from "@ucp/core/services";

/** The folder that holds a service's documents, or else its file. */
function nameOf({ document }: Service): string {
  const steps = document.path.replace(/\.[^/]*$/, "").split("/");
  return (
    (steps.at(-2) === "services" ? steps.at(-1) : (steps.at(-2) ?? steps.at(-1)))?.replace(/[^\w-]+/g, "-") ??
    ""
  );
}

/** The services that lose a method's name to an earlier one, each with its other transports, by name. */
export function separateServices(services: readonly Service[]): Map<string, Service[]> {
  const taken = new Set<string>();
  const separate = new Map<string, Service[]>();
  for (const service of services) {
    const keys = service.methods.map(({ name }) => `${service.transport} ${name}`);
    if (keys.some((key) => taken.has(key))) {
      const siblings = services.filter(
        (one) => nameOf(one) === nameOf(service) && one.transport !== service.transport,
      );
      separate.set(nameOf(service), [
        ...new Set([...(separate.get(nameOf(service)) ?? []), service, ...siblings]),
      ]);
    }
    for (const key of keys) taken.add(key);
  }
  return separate;
}
