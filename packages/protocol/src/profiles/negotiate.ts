import { isOfficial, mayBeNegotiated } from "../declarations/authority.js";
import { orphansAmong } from "../declarations/extends.js";
import { capabilitiesOf, type Entity } from "../declarations/registry.js";
import { type Failure, failure, quote } from "../json/issue.js";
import { Node } from "../json/node.js";
import { isVersion } from "../versions/releases.js";
import { type ExtensionRequirements, meetsRequirements } from "../versions/requires.js";
import { type SharedTransport, sharedTransports } from "./transports.js";

/** The business's declaration of a capability at the chosen version. */
export interface ActiveCapability {
  version: string;
  extends?: string | [string, ...string[]];
  spec?: string;
  schema?: string;
  config?: Record<string, unknown>;
}

export interface Exclusion {
  readonly name: string;
  readonly reason:
    | "not_shared"
    | "no_shared_version"
    | "wrong_authority"
    | "wrong_release"
    | "orphaned"
    | "requires";
}

export type Negotiation =
  | {
      readonly ok: true;
      readonly version: string;
      /** In the form of `ucp.capabilities`, with one entry for each name. */
      readonly capabilities: Record<string, [ActiveCapability]>;
      /** The business's other capabilities, and why each is inactive. */
      readonly excluded: Exclusion[];
      /** The business's transports that the platform lists too, in the business's order. There may be none. */
      readonly transports: SharedTransport[];
    }
  | (Failure & {
      /** Set if the business speaks the platform's version in another profile. Negotiate with that one. */
      readonly profileUrl?: string;
      readonly excluded?: Exclusion[];
    });

type Choice = Node | Exclusion["reason"];

/** The capabilities that two profiles share. It fetches nothing: `requires` is read from `extensions`. */
export function negotiate(
  platformProfile: unknown,
  businessProfile: unknown,
  extensions: readonly ExtensionRequirements[] = [],
): Negotiation {
  const [platform, business] = [new Node(platformProfile), new Node(businessProfile)];
  const [version, offered] = [platform.at("ucp", "version").value, business.at("ucp", "version").value];
  if (!isVersion(version) || !isVersion(offered)) {
    const party = isVersion(version) ? "business" : "platform";
    return failure(
      ["ucp", "version"],
      "profile_malformed",
      `The ${party} profile needs a ucp.version as YYYY-MM-DD.`,
    );
  }
  if (version !== offered) return versionFailure(version, offered, business.at("ucp", "supported_versions"));

  const theirs = byName(capabilitiesOf(platform));
  const choices = new Map<string, Choice>();
  for (const [name, entries] of byName(capabilitiesOf(business))) {
    choices.set(name, choose(name, entries, theirs.get(name), version));
  }
  prune(choices);
  const chosenVersion = (name: string): string | undefined => {
    const choice = choices.get(name);
    return choice instanceof Node ? versionOf(choice) : undefined;
  };
  const incompatible = extensions.filter((extension) => {
    const chosen = chosenVersion(extension.name);
    const isChosen = chosen !== undefined && (extension.version ?? chosen) === chosen;
    return isChosen && !meetsRequirements(extension, version, chosenVersion);
  });
  for (const { name } of incompatible) choices.set(name, "requires");
  prune(choices);

  const active: [string, [ActiveCapability]][] = [];
  const excluded: Exclusion[] = [];
  for (const [name, choice] of choices) {
    if (typeof choice === "string") excluded.push({ name, reason: choice });
    else active.push([name, [choice.value as ActiveCapability]]);
  }
  if (active.length > 0) {
    const transports = sharedTransports(platform, business);
    return { ok: true, version, capabilities: Object.fromEntries(active), excluded, transports };
  }
  const message = "The platform and the business have no capability in common.";
  return { ...failure(["ucp", "capabilities"], "capabilities_incompatible", message), excluded };
}

function versionFailure(version: string, offered: string, older: Node): Negotiation {
  const profileUrl = older.at(version).text;
  if (profileUrl !== undefined) {
    const message = `The business describes version ${version} in another profile, ${quote(profileUrl)}.`;
    return { ...failure(["ucp", "version"], "other_profile_needed", message), profileUrl };
  }
  const known = [offered, ...older.members().map(({ key }) => key)].filter(isVersion).join(", ");
  return failure(
    ["ucp", "version"],
    "version_unsupported",
    `The business supports ${known}, but not ${version}.`,
  );
}

function byName(declarations: readonly Entity[]): Map<string, Node[]> {
  const entries = new Map<string, Node[]>();
  for (const { name, entry } of declarations) entries.get(name)?.push(entry) ?? entries.set(name, [entry]);
  return entries;
}

function versionOf(entry: Node): string {
  return entry.at("version").text ?? "";
}

function choose(name: string, ours: Node[], theirs: Node[] | undefined, release: string): Choice {
  if (!theirs) return "not_shared";
  const isBound = (entry: Node): boolean =>
    mayBeNegotiated({ registry: "capabilities", name, entry }, release);
  const sharedAmong = (left: Node[], right: Node[]): Node[] => {
    const versions = new Set(right.map(versionOf).filter(isVersion));
    return left.filter((entry) => versions.has(versionOf(entry)));
  };
  if (sharedAmong(ours, theirs).length === 0) return "no_shared_version";
  const bound = sharedAmong(ours.filter(isBound), theirs.filter(isBound));
  if (bound.length === 0) return "wrong_authority";
  if (release >= "2026-08-25" && isOfficial(name)) {
    return bound.find((entry) => versionOf(entry) === release) ?? "wrong_release";
  }
  return bound.reduce((latest, entry) => (versionOf(entry) > versionOf(latest) ? entry : latest));
}

function prune(choices: Map<string, Choice>): void {
  const parents = new Map<string, unknown[]>();
  for (const [name, choice] of choices) {
    if (choice instanceof Node) parents.set(name, [choice.at("extends").value ?? []].flat());
  }
  for (const name of orphansAmong(parents)) choices.set(name, "orphaned");
}
