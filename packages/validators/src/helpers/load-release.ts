import { type Failure, failure, quote } from "@ucp/protocol/json/issue";
import { Node } from "@ucp/protocol/json/node";
import { RELEASES, type Release } from "@ucp/protocol/versions/releases";

export interface ReleaseModules {
  "2026-01-11": typeof import("@ucp/validators/2026-01-11");
  "2026-01-23": typeof import("@ucp/validators/2026-01-23");
  "2026-04-08": typeof import("@ucp/validators/2026-04-08");
  "2026-08-25": typeof import("@ucp/validators/2026-08-25");
}

/** Narrowing `version` narrows `validators`. */
export type LoadedRelease = {
  [Version in Release]: {
    readonly ok: true;
    readonly version: Version;
    readonly validators: ReleaseModules[Version];
  };
}[Release];

// Each specifier is spelt out, so that a bundler can give each release a chunk of its own.
const LOADERS: { [Version in Release]: () => Promise<ReleaseModules[Version]> } = {
  "2026-01-11": () => import("@ucp/validators/2026-01-11"),
  "2026-01-23": () => import("@ucp/validators/2026-01-23"),
  "2026-04-08": () => import("@ucp/validators/2026-04-08"),
  "2026-08-25": () => import("@ucp/validators/2026-08-25"),
};

/** Loads the validators of the release that a response or profile states in `ucp.version`, and no others. */
export async function validatorsFor(payload: unknown): Promise<LoadedRelease | Failure> {
  const stated = new Node(payload).at("ucp", "version");
  const version = RELEASES.find((release) => release === stated.value);
  if (version) return { ok: true, version, validators: await LOADERS[version]() } as LoadedRelease;
  const problem = stated.exists
    ? `The version ${quote(stated.value)} is unknown.`
    : "There is no ucp.version.";
  return failure(stated.path, "version_unsupported", `${problem} The known ones are ${RELEASES.join(", ")}.`);
}
