import { bindingFindings } from "@ucp/protocol/declarations/authority";
import { Node } from "@ucp/protocol/json/node";
import type { CompactTool, ServiceOptions } from "@ucp/standalone/services/api";
import type { Extension, LooseOptions } from "../options.js";
import { describeIssues } from "../protocol-error.js";
import { convertedProfile } from "./converted-profile.js";
import type { Operation } from "./operations.js";
import type { Profile } from "./profile.js";
import { type Bindings, type Services, SHIPPED } from "./services.js";
import { PROFILE_PATH, type Site } from "./site.js";

const OPTIONS: Record<"request" | "response", ServiceOptions> = {
  request: { errata: true, omitted: "strip" },
  response: { errata: true, omitted: "reject" },
};

/** One release that the business speaks. */
export class Release {
  readonly version: string;
  readonly extensions: readonly Extension[];
  /** For requests, with every extension that the business has. */
  readonly bindings: Bindings;
  readonly #services: Services;
  readonly #variants = new Map<string, Bindings>();
  #tools: CompactTool[] | undefined;

  constructor(
    services: Services,
    readonly profile: Profile,
    /** Where its profile is served. */
    readonly path: string,
    chosen: readonly Extension[] = [],
  ) {
    this.version = services.version;
    this.#services = services;
    this.extensions = Object.keys(profile.ucp.capabilities).flatMap(
      (name) =>
        chosen.find((one) => one.name === name) ??
        services.capabilities.find((one) => one.name === name)?.extension ??
        [],
    );
    this.bindings = this.bindingsWith(profile.ucp.capabilities, "request");
  }

  /** False for a vendor's operation, which was generated for one release only. */
  defines({ name }: Operation): boolean {
    return this.#services.rest.operations.includes(name) || this.#services.mcp.methods.includes(name);
  }

  tool(name: string): CompactTool | undefined {
    this.#tools ??= this.#services.compactTools(this.bindings.mcp);
    return this.#tools.find((tool) => tool.name === name);
  }

  /** With only the extensions that `active` names. */
  bindingsWith(active: object, direction: keyof typeof OPTIONS): Bindings {
    const extensions = this.extensions.filter(({ name }) => Object.hasOwn(active, name));
    const key = [direction, ...extensions.map(({ name }) => name)].join(" ");
    const bindings = this.#variants.get(key) ?? {
      rest: this.#services.rest.with(...extensions).withOptions(OPTIONS[direction]),
      mcp: this.#services.mcp.with(...extensions).withOptions(OPTIONS[direction]),
    };
    this.#variants.set(key, bindings);
    return bindings;
  }
}

export interface Releases {
  /** The one that the handlers are written for. It need not be offered. */
  readonly own: Release;
  /** Newest first. */
  readonly offered: readonly [Release, ...Release[]];
}

export function releasesOf(
  options: LooseOptions,
  services: Services,
  profile: Profile,
  site: Site,
): Releases {
  const faults = bindingFindings(new Node(profile)).filter(({ severity }) => severity === "error");
  if (faults.length > 0) throw new TypeError(describeIssues("Platforms would refuse this profile.", faults));
  const possible = SHIPPED.has(services.version) ? [...SHIPPED.keys()] : [services.version];
  const wanted = options.releases ?? possible.filter((version) => version <= services.version);
  if (wanted.length === 0 || wanted.some((version) => !possible.includes(version))) {
    throw new TypeError(`"releases" must list one or more of ${possible.join(" and ")}.`);
  }
  const [newest = "", ...older] = possible.filter((version) => wanted.includes(version));
  const pathOf = (version: string): string =>
    version === newest ? PROFILE_PATH : `${PROFILE_PATH}/${version}`;
  const releaseOf = (version: string): Release => {
    const isOwn = version === services.version;
    const spoken = isOwn ? services : (SHIPPED.get(version)?.services as Services);
    const { ucp, ...rest } = isOwn ? profile : convertedProfile(profile, spoken, options);
    const links = version === newest ? older.map((one) => [one, site.origin + pathOf(one)]) : [];
    const linked = { ...ucp, ...(links.length > 0 && { supported_versions: Object.fromEntries(links) }) };
    return new Release(spoken, { ucp: linked, ...rest }, pathOf(version), isOwn ? options.extensions : []);
  };
  const offered = [releaseOf(newest), ...older.map(releaseOf)] as const;
  const own = offered.find(({ version }) => version === services.version) ?? releaseOf(services.version);
  return { own, offered };
}
