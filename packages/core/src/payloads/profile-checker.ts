import { isOfficial } from "@ucp/protocol/declarations/authority";
import { declarationOf, pathOfEntry } from "@ucp/protocol/declarations/capabilities";
import { hasEndpoint } from "@ucp/protocol/declarations/registry";
import { type Finding, type Path, quote } from "@ucp/protocol/json/issue";
import { didYouMean } from "@ucp/protocol/json/nearest-name";
import { Node } from "@ucp/protocol/json/node";
import { profileDoubts } from "@ucp/protocol/profiles/doubts";
import { error, idleExtension, profileFindings } from "@ucp/protocol/profiles/findings";
import { definitionNamed } from "../compose/entry-schemas.js";
import { findingIn, unknownRelease, versionOf } from "../find/capability-list.js";
import { ANY_CAPABILITY, byName, byTitle } from "../find/folder-search.js";
import type { RuntimeOptions, RuntimeValidator } from "../find/options.js";
import { Workspace } from "../find/workspace.js";
import { definitionsAt, rootOf, type Site } from "../load/document.js";
import { quietly } from "../load/quietly.js";
import { newestRelease, shippedReleases } from "../load/releases.js";
import { declaredName, extensionPoints } from "../outline/capabilities.js";
import { RESPONSE } from "../project/view.js";
import { Candidate } from "./candidate.js";
import { releaseOf } from "./find-candidates.js";
import { validatorFrom } from "./nested-validator.js";

const PROFILE = byTitle("profile", /^UCP\b.*\bProfile\b/);

export function profileVersionOf(profile: unknown): string | undefined {
  // One that lacks its `ucp` wrapper may still state a release.
  const bare = new Node(profile).at("version").text;
  return versionOf(
    declarationOf(profile) ?? { capabilities: [], version: shippedReleases().find((one) => one === bare) },
  );
}

function roleOf({ pointer }: Site): string | undefined {
  return /^\/\$defs\/(business|platform)_/.exec(pointer)?.[1];
}

/** The schema of a business's profile and then of a platform's, where the release tells them apart. */
export function profileRolesIn(workspace: Workspace, def?: string): Site[] {
  const [document] = workspace.search(PROFILE);
  if (!document) return [];
  const root = rootOf(document);
  const sites = def === undefined ? definitionsAt(root).filter(roleOf) : [definitionNamed(root, def)];
  const isBusiness = (site: Site): number => Number(roleOf(site) === "business");
  return sites.length > 0 ? sites.sort((left, right) => isBusiness(right) - isBusiness(left)) : [root];
}

/** The one judge of profiles, for every command. */
export class ProfileChecker {
  private constructor(
    readonly workspace: Workspace,
    /** None for an invented version. */
    readonly roles: readonly RuntimeValidator[],
  ) {}

  /** Throws for a version after the newest shipped, which may be a real one. */
  static async for(
    version: string | undefined,
    options: RuntimeOptions,
    def?: string,
  ): Promise<ProfileChecker> {
    const workspace = new Workspace(options, version);
    const sites = await workspace.settle(() => profileRolesIn(workspace, def));
    if (sites.length === 0 && (workspace.version ?? "") > newestRelease())
      throw unknownRelease({}, workspace.version);
    const roles = [];
    for (const site of sites) {
      const description = `${roleOf(site) ?? "discovery"} profile${releaseOf(site)}`;
      const role = await new Candidate(workspace, {
        description,
        flags: "",
        view: RESPONSE,
        entries: [site],
      }).validator();
      roles.push(role);
    }
    return new ProfileChecker(workspace, roles);
  }

  /** Each remedy names the role, for a report that does not. */
  findingsOf(profile: unknown): Finding[] {
    const { description, findings } = this.#check(profile);
    return findings.map((one) => ({
      ...one,
      remedy: `${one.remedy} It was read as a ${description}.`.trimStart(),
    }));
  }

  #check(profile: unknown): { description: string; findings: Finding[] } {
    const node = new Node(profile);
    const verdicts = this.roles.map(({ description, validate }) => {
      const result = validate(profile);
      return { description, issues: result.ok ? [] : result.issues };
    });
    const [fittest] = verdicts.toSorted((left, right) => left.issues.length - right.issues.length);
    const { description = "profile", issues = [] } =
      (fittest?.issues.length && hasEndpoint(node) ? verdicts[0] : fittest) ?? {};
    const prose = profileFindings(node);
    const explained = prose.flatMap(({ explains = [] }) => explains);
    const isExplained = (path: Path): boolean =>
      explained.some((start) => start.every((step, index) => step === path[index]));
    const shape = issues
      .filter(({ path }) => !isExplained(path))
      .map((issue): Finding => ({ ...issue, severity: "error", remedy: "" }));
    const findings = [...shape, ...prose, ...this.#releaseFindings(profile)];
    // Doubts would only bury the errors, and mending those often settles them.
    const isSound = findings.every(({ severity }) => severity === "warning");
    return { description, findings: isSound ? [...findings, ...profileDoubts(node)] : findings };
  }

  validatorFor(profile: unknown): RuntimeValidator {
    const { description, findings } = this.#check(profile);
    const doubts = findings.filter(({ severity }) => severity === "warning").map((one) => findingIn({}, one));
    const warnings = [...(this.roles[0]?.warnings ?? []), ...doubts];
    return validatorFrom({ description, unchecked: [], warnings }, (value) =>
      this.#check(value)
        .findings.filter(({ severity }) => severity === "error")
        .map(({ path, code, message, remedy }) => ({
          path: [...path],
          code,
          message: `${message} ${remedy}`.trimEnd(),
        })),
    );
  }

  /** What the profile says that its release does not have. */
  #releaseFindings(profile: unknown): Finding[] {
    const { workspace } = this;
    if (this.roles.length === 0) {
      const remedy = `The releases are ${shippedReleases().join(", ")}.`;
      return [
        error(["ucp", "version"], "unknown-release", `UCP has no release ${workspace.version}.`, remedy),
      ];
    }
    return (declarationOf(profile)?.capabilities ?? []).flatMap((entry) => {
      const { name } = entry;
      const [document] = workspace.search(byName(name, true));
      if (!document) return isOfficial(name) ? [this.#unknownName(name, pathOfEntry(entry))] : [];
      const points = quietly(workspace.set, () =>
        workspace.offline(() => extensionPoints(workspace.set, document)),
      );
      // A parent that is itself an extension is reached through its own root.
      const isIdle = (parent: string): boolean => !points.has(parent) && roots(profile).includes(parent);
      return points.size > 0
        ? entry.extends.filter(isIdle).map((parent) => idleExtension(entry, parent))
        : [];
    });
  }

  #unknownName(name: string, path: Path): Finding {
    const known = [
      ...new Set([...this.workspace.search(ANY_CAPABILITY)].flatMap((one) => declaredName(one) ?? [])),
    ];
    const parts = known.filter((one) => one.startsWith(`${name}.`)).sort();
    const hint =
      parts.length > 0 ? `Did you mean ${parts.map(quote).join(" or ")}? ` : didYouMean(name, known);
    const elsewhere = shippedReleases().find(
      (release) => !new Workspace({ release }).search(byName(name, true)).next().done,
    );
    const message = `This release has no schema for ${quote(name)}${elsewhere ? `, though ${elsewhere} has` : ""}.`;
    const remedy = `${hint}Names under dev.ucp are UCP's own: put yours under your domain.`;
    return {
      ...error(path, "unknown-capability", message, remedy),
      ...(elsewhere && { severity: "warning" }),
    };
  }
}

function roots(profile: unknown): string[] {
  return (declarationOf(profile)?.capabilities ?? []).flatMap((one) =>
    one.extends.length === 0 ? one.name : [],
  );
}
