import { bindingFindings } from "@ucp/protocol/declarations/authority";
import { declarationOf } from "@ucp/protocol/declarations/capabilities";
import { payloadKindOf, profileUrlOf } from "@ucp/protocol/declarations/payload-kind";
import { Node } from "@ucp/protocol/json/node";
import { getMember, isObject } from "@ucp/protocol/json/value";
import { looksLikeProtocolError } from "@ucp/protocol/messages/protocol-errors";
import { BoundedCache } from "@ucp/wire/fetch/bounded-cache";
import { DiagnosticError, errorDiagnostic, throwOnErrors } from "../diagnostics/diagnostic.js";
import {
  type CapabilityList,
  findingIn,
  profileListing,
  readProfile,
  versionOf,
} from "../find/capability-list.js";
import type { RuntimeOptions, RuntimeValidator, Selection } from "../find/options.js";
import { missingFlag } from "../find/options.js";
import { Workspace } from "../find/workspace.js";
import { shippedReleases } from "../load/releases.js";
import { lastSegment } from "../outline/capabilities.js";
import type { Candidate } from "./candidate.js";
import { chooseByFields } from "./choose-candidate.js";
import { capabilityCandidates, errorResponseCandidates, schemaCandidate } from "./find-candidates.js";
import { atMember } from "./nested-validator.js";
import { ProfileChecker, profileVersionOf } from "./profile-checker.js";
import { protocolErrorValidator } from "./protocol-error.js";
import type { MessageChecker } from "./rpc-messages.js";

export interface PayloadOptions extends Selection {
  /** The profile whose capabilities apply: the document, or a path or URL that you trust. */
  profile?: string | object | undefined;
  /** The method that a JSON-RPC response answers. */
  method?: string | undefined;
  /** Judges the payload as a profile, whatever it looks like. */
  isProfile?: boolean | undefined;
}

const FETCHED_MAX_AGE_MS = 15 * 60_000;

/**
 * Compiles validators for capabilities and extensions that are first met at run time, and caches them.
 * Each method rejects with a `DiagnosticError` if it cannot find, compose or compile the schemas.
 */
export class UcpRuntime {
  readonly #candidates: BoundedCache<Candidate[]>;
  readonly #profiles: BoundedCache<CapabilityList>;
  readonly #profileCheckers: BoundedCache<ProfileChecker>;
  readonly #shipped = shippedReleases();
  #messages: MessageChecker | undefined;
  #protocolError: RuntimeValidator | undefined;

  constructor(readonly options: RuntimeOptions = {}) {
    const { cacheSize = 100, fetch } = options;
    this.#candidates = new BoundedCache(cacheSize, fetch ? FETCHED_MAX_AGE_MS : Infinity);
    this.#profileCheckers = new BoundedCache(cacheSize, fetch ? FETCHED_MAX_AGE_MS : Infinity);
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
    const candidates = await this.#plan(key, undefined, (workspace) => {
      workspace.preferredRelease = preferred;
      return [schemaCandidate(workspace, locations, selection)];
    });
    return (await (candidates[0] as Candidate).validator()) as RuntimeValidator<T>;
  }

  async #forPayload(payload: unknown, options: PayloadOptions): Promise<RuntimeValidator> {
    const { infer = true } = this.options;
    const kind = options.isProfile ? "profile" : payloadKindOf(payload);
    const profile = options.profile === undefined ? undefined : await this.#profile(options.profile, true);
    if (kind === "message") {
      const { MessageChecker } = await import("./rpc-messages.js");
      this.#messages ??= new MessageChecker(this, (url) => this.#profile(url, false));
      return this.#messages.forMessage(payload, profile, options);
    }
    if (kind === "request" && (infer || !profile)) return this.#forWrapped(payload, profile, options);
    const mayBeAnswer = options.direction ? options.direction === "response" : options.op === undefined;
    if (infer && kind === "unknown" && mayBeAnswer && !options.def && looksLikeProtocolError(payload)) {
      this.#protocolError ??= protocolErrorValidator(this.options);
      return this.#protocolError;
    }
    const declared = declarationOf(payload);
    const direction =
      options.direction ?? (declared && (!profile || options.op === undefined) ? "response" : "request");
    if (profile) return this.#forListing(profile, payload, { ...options, direction });
    if (infer && kind === "profile" && !options.capabilities?.length) {
      const version = profileVersionOf(payload);
      const open = () => ProfileChecker.for(version, this.options, options.def);
      return (await this.#profileCheckers.get(`${version} ${options.def}`, open)).validatorFor(payload);
    }
    if (!declared && !options.capabilities?.length) {
      const message =
        'Cannot infer direction or schema: the payload has no "ucp" member and no "meta.profile".';
      throw missingFlag(
        message,
        "--capability NAME, --profile FILE or --schema FILE, and for a request --op",
      );
    }
    const listing: CapabilityList = {
      capabilities: [],
      ...declared,
      from: "payload",
      allowsFiles: this.#allowsFiles,
    };
    const version = versionOf(listing);
    if (infer && kind === "error" && options.def === undefined) {
      const [candidate] = await this.#plan(`error ${version}`, version, errorResponseCandidates);
      if (candidate) return candidate.validator();
    }
    const validator = await this.#forListing(listing, payload, { ...options, direction });
    // Capabilities were held to their hosts before their schemas were sought.
    const unbound = infer ? bindingFindings(new Node(payload), ["services", "payment_handlers"]) : [];
    if (unbound.length === 0) return validator;
    const diagnostics = unbound.map((finding) => findingIn({}, finding));
    throwOnErrors(diagnostics);
    return { ...validator, warnings: [...validator.warnings, ...diagnostics] };
  }

  /** A request whose body sits under its capability's short name, beside `meta`. */
  async #forWrapped(
    payload: unknown,
    given: CapabilityList | undefined,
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

  async #forListing(
    listing: CapabilityList,
    payload: unknown,
    selection: Selection,
  ): Promise<RuntimeValidator> {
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
    const candidates = await this.#plan(key, versionOf(listing), (one) =>
      capabilityCandidates(one, listing, selection),
    );
    return (await chooseByFields(candidates, payload)).validator();
  }

  #plan(
    key: string,
    version: string | undefined,
    plan: (workspace: Workspace) => Candidate[],
  ): Promise<Candidate[]> {
    return this.#candidates.get(key, async () => {
      const workspace = new Workspace(this.options, version);
      const candidates = await workspace.settle(() => plan(workspace));
      // Compiling here makes a failed download expire with the cache's other failures.
      if (candidates.length === 1 || this.options.fetch)
        for (const candidate of candidates) await candidate.validator();
      return candidates;
    });
  }

  async #profile(profile: string | object, isNamed: boolean): Promise<CapabilityList> {
    if (typeof profile !== "string") return profileListing(profile, this.#allowsFiles);
    return this.#profiles.get(`${isNamed} ${profile}`, () => readProfile(profile, isNamed, this.options));
  }

  get #allowsFiles(): boolean {
    return Boolean(this.options.allowFilePaths);
  }
}
