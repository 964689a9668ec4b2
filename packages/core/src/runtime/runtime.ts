import { lastSegment } from "../compose/capabilities.js";
import { DiagnosticError, errorDiagnostic } from "../diagnostics/diagnostic.js";
import { getMember, isObject } from "../json.js";
import { shippedReleases } from "../load/releases.js";
import { BoundedCache } from "./cache.js";
import { chooseByFields, chooseByIssues } from "./choose.js";
import { declarationOf } from "./declaration.js";
import { payloadKindOf, profileUrlOf } from "./detect.js";
import { authorityFaults } from "./find-capability.js";
import { type Listing, profileListing, readProfile, versionOf } from "./listing.js";
import type { MessageChecker } from "./messages.js";
import { atMember } from "./nested.js";
import type { RuntimeOptions, RuntimeValidator, Selection } from "./options.js";
import {
  capabilityTargets,
  errorResponseTargets,
  missingFlag,
  profileTargets,
  schemaTarget,
} from "./plans.js";
import type { Target } from "./target.js";
import { Workspace } from "./workspace.js";

export interface PayloadOptions extends Selection {
  /** The profile whose capabilities apply: the document, or a path or URL that you trust. */
  profile?: string | object | undefined;
  /** The method that a JSON-RPC response answers. */
  method?: string | undefined;
}

const FETCHED_MAX_AGE_MS = 15 * 60_000;

/**
 * Compiles validators for capabilities and extensions that are first met at run time, and caches them.
 * Each method rejects with a `DiagnosticError` if it cannot find, compose or compile the schemas.
 */
export class UcpRuntime {
  readonly #targets: BoundedCache<Target[]>;
  readonly #profiles: BoundedCache<Listing>;
  readonly #shipped = shippedReleases();
  #messages: MessageChecker | undefined;

  constructor(readonly options: RuntimeOptions = {}) {
    const { cacheSize = 100, fetch } = options;
    this.#targets = new BoundedCache(cacheSize, fetch ? FETCHED_MAX_AGE_MS : Infinity);
    this.#profiles = new BoundedCache(cacheSize, FETCHED_MAX_AGE_MS);
  }

  /** The validator for a response, a profile, a request or a JSON-RPC message, and for others like it. */
  async forPayload<T = unknown>(
    payload: unknown,
    options: PayloadOptions = {},
  ): Promise<RuntimeValidator<T>> {
    return (await this.#forPayload(payload, options)) as RuntimeValidator<T>;
  }

  /** The validator for one operation of a profile's capabilities. The direction is `request` unless given. */
  async forProfile<T = unknown>(
    profile: string | object,
    selection: Selection,
  ): Promise<RuntimeValidator<T>> {
    return this.forPayload(undefined, { direction: "request", ...selection, profile });
  }

  /**
   * The validator for what satisfies all these schemas, each a path or URL that you trust.
   * `ucpVersion` picks the release for references to ucp.dev that name none.
   */
  async forSchema<T = unknown>(
    locations: readonly string[],
    selection: Selection & { ucpVersion?: string | undefined } = {},
  ): Promise<RuntimeValidator<T>> {
    const { direction, op, def, ucpVersion } = selection;
    const preferred = this.#shipped.find((release) => release === ucpVersion);
    const key = JSON.stringify(["schema", locations, direction, op, def, preferred]);
    const targets = await this.#plan(key, undefined, (workspace) => {
      workspace.preferredRelease = preferred;
      return [schemaTarget(workspace, locations, selection)];
    });
    return (await (targets[0] as Target).validator()) as RuntimeValidator<T>;
  }

  async #forPayload(payload: unknown, options: PayloadOptions): Promise<RuntimeValidator> {
    const { infer = true } = this.options;
    const kind = payloadKindOf(payload);
    const profile = options.profile === undefined ? undefined : await this.#profile(options.profile, true);
    if (kind === "message") {
      const { MessageChecker } = await import("./messages.js");
      this.#messages ??= new MessageChecker(this, (url) => this.#profile(url, false));
      return this.#messages.forMessage(payload, profile, options);
    }
    if (kind === "request" && (infer || !profile)) return this.#forWrapped(payload, profile, options);
    const declared = declarationOf(payload);
    const direction =
      options.direction ?? (declared && (!profile || options.op === undefined) ? "response" : "request");
    if (profile) return this.#forListing(profile, payload, { ...options, direction });
    if (!declared && !options.capabilities?.length) {
      const message =
        'Cannot infer direction or schema: the payload has no "ucp" member and no "meta.profile".';
      throw missingFlag(
        message,
        "--capability NAME, --profile FILE or --schema FILE, and for a request --op",
      );
    }
    const listing: Listing = {
      capabilities: [],
      ...declared,
      from: "payload",
      allowsFiles: this.#allowsFiles,
    };
    const version = versionOf(listing);
    if (infer && kind === "profile" && !options.capabilities?.length) {
      const key = JSON.stringify([kind, version, options.def]);
      const validator = await chooseByIssues(
        await this.#plan(key, version, (one) => profileTargets(one, options)),
        payload,
      );
      const unbound = authorityFaults(listing).map((fault) => ({ ...fault, severity: "warning" as const }));
      return { ...validator, warnings: [...validator.warnings, ...unbound] };
    }
    if (infer && kind === "error" && options.def === undefined) {
      const [target] = await this.#plan(`error ${version}`, version, errorResponseTargets);
      if (target) return target.validator();
    }
    return this.#forListing(listing, payload, { ...options, direction });
  }

  /** A request whose body sits under its capability's short name, beside `meta`. */
  async #forWrapped(
    payload: unknown,
    given: Listing | undefined,
    options: PayloadOptions,
  ): Promise<RuntimeValidator> {
    const profile = given ?? (await this.#profile(profileUrlOf(payload) ?? "", false));
    const members = isObject(payload) ? payload : {};
    const roots = profile.capabilities.filter((entry) => entry.extends.length === 0);
    const root = roots.find(({ name }) => getMember(members, lastSegment(name)) !== undefined);
    if (!root) {
      const names = roots.map(({ name }) => `"${lastSegment(name)}"`).join(" or ");
      const remedy = "Put the body under the last segment of its capability's name.";
      throw new DiagnosticError(
        errorDiagnostic("invalid-envelope", `The request is missing ${names}.`, remedy),
      );
    }
    const member = lastSegment(root.name);
    const selection = { ...options, capabilities: [root.name, ...(options.capabilities ?? [])] };
    return atMember(member, await this.#forListing(profile, members[member], selection));
  }

  async #forListing(listing: Listing, payload: unknown, selection: Selection): Promise<RuntimeValidator> {
    const { direction, op, def, capabilities } = selection;
    const { version, source, from } = listing;
    const key = JSON.stringify([
      from,
      source?.file,
      version,
      listing.capabilities,
      direction,
      op,
      def,
      capabilities,
    ]);
    const targets = await this.#plan(key, versionOf(listing), (one) =>
      capabilityTargets(one, listing, selection),
    );
    return (await chooseByFields(targets, payload)).validator();
  }

  #plan(
    key: string,
    version: string | undefined,
    plan: (workspace: Workspace) => Target[],
  ): Promise<Target[]> {
    return this.#targets.get(key, async () => {
      const workspace = new Workspace(this.options, version);
      const targets = await workspace.settle(() => plan(workspace));
      // Compiling here makes a failed download expire with the cache's other failures.
      if (targets.length === 1 || this.options.fetch) for (const target of targets) await target.validator();
      return targets;
    });
  }

  async #profile(profile: string | object, isNamed: boolean): Promise<Listing> {
    if (typeof profile !== "string") return profileListing(profile, this.#allowsFiles);
    return this.#profiles.get(`${isNamed} ${profile}`, () => readProfile(profile, isNamed, this.options));
  }

  get #allowsFiles(): boolean {
    return Boolean(this.options.allowFilePaths);
  }
}
