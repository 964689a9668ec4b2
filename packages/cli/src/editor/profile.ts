import { bundle, keyOf, Projection, RESPONSE, type SchemaObject } from "@ucp/core";
import { Workspace } from "@ucp/core/internal/find/workspace";
import { profileRolesIn } from "@ucp/core/internal/payloads/profile-checker";

/** One self-contained schema of a release's profiles, a business's or a platform's. */
export function profileSchema(release: string): SchemaObject {
  const workspace = new Workspace({ release });
  const anyOf = profileRolesIn(workspace).map((site) => ({ $ref: keyOf(site) }));
  return bundle(
    { title: `A UCP profile of ${release}`, anyOf },
    new Projection(workspace.set, RESPONSE).lookup,
  );
}
