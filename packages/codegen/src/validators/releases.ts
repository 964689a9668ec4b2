import { type Capability, type Extension, type Model, splitVersion } from "@ucp/core";

/** Unreleased sources state none, and their validators take any extension. */
function releaseOf({ document }: Capability): string | undefined {
  const isUcp = document.id?.startsWith("https://ucp.dev/");
  return document.release ?? (isUcp ? splitVersion(document.id ?? "").version : undefined);
}

/** The release of each definition that an extension can be given to, by name. */
export function releasesByShape({ capabilities }: Model): Map<string, string | undefined> {
  return new Map(
    capabilities.flatMap((capability) =>
      capability.shapes.map(({ definition }) => [definition.name, releaseOf(capability)] as const),
    ),
  );
}

export function releaseOfExtension({ parents }: Extension, { capabilities }: Model): string | undefined {
  return capabilities
    .filter(({ name }) => parents.includes(name))
    .map(releaseOf)
    .find(Boolean);
}

export function releaseOfModel({ capabilities }: Model): string | undefined {
  return capabilities.map(releaseOf).find(Boolean);
}
