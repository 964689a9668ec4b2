import { declarationOf } from "@ucp/protocol/declarations/capabilities";
import { profileUrlOf } from "@ucp/protocol/declarations/payload-kind";
import { isObject } from "@ucp/protocol/json/value";
import type { Lookup, Schema } from "@ucp/standalone/json-schema/schema";
import { BoundedCache } from "@ucp/wire/fetch/bounded-cache";
import { uncheckedWarning, withAsked } from "../compose/compositions.js";
import { type Diagnostic, DiagnosticError } from "../diagnostics/diagnostic.js";
import { type CapabilityList, IN_PAYLOAD, unknownRelease, versionOf } from "../find/capability-list.js";
import { checkAuthority, findCapability } from "../find/find-capability.js";
import type { RuntimeValidator } from "../find/options.js";
import { Workspace } from "../find/workspace.js";
import { releaseFolder } from "../load/releases.js";
import { EnvelopeChecker, loadServices } from "../services/index.js";
import { compileChecks } from "../validate/compile-checks.js";
import type { CompiledValidator, Issue } from "../validate/index.js";
import { ownMcpMethodOf, passedOver } from "./mcp-messages.js";
import { adviceAt, issuesAt, validatorFrom, valueAtPath } from "./nested-validator.js";
import type { PayloadOptions, UcpRuntime } from "./ucp-runtime.js";

interface Services {
  readonly checker: EnvelopeChecker;
  /** Absent if the service documents are the caller's own. */
  readonly release: string | undefined;
  readonly capabilities: string[] | undefined;
  readonly unchecked: string[];
  readonly warnings: Diagnostic[];
}

const BODY_PATHS = [["result", "structuredContent"], ["result"]];
const NO_PROFILE: Diagnostic = {
  code: "unchecked-extension",
  severity: "warning",
  message: "A call does not name its release or extensions, so the fields of extensions were not checked.",
  remedy: "Add --profile FILE, or --release DATE and --capability NAME for each extension.",
};

/** Validates whole JSON-RPC messages, MCP tool calls among them, against a release's service documents. */
export class MessageChecker {
  readonly #services: BoundedCache<Services>;

  constructor(
    readonly runtime: UcpRuntime,
    readonly readProfile: (url: string) => Promise<CapabilityList>,
  ) {
    this.#services = new BoundedCache(Math.min(8, runtime.options.cacheSize ?? 8), 15 * 60_000);
  }

  async forMessage(
    message: unknown,
    given: CapabilityList | undefined,
    options: PayloadOptions,
  ): Promise<RuntimeValidator> {
    const bodyPath = BODY_PATHS.find((path) => declarationOf(valueAtPath(message, path)));
    try {
      return await this.#build(message, bodyPath, given ?? (await this.#namedProfile(message)), options);
    } catch (thrown) {
      if (!(thrown instanceof DiagnosticError) || !bodyPath) throw thrown;
      throw new DiagnosticError(thrown.diagnostics.map((diagnostic) => moved(diagnostic, bodyPath)));
    }
  }

  async #build(
    message: unknown,
    bodyPath: string[] | undefined,
    profile: CapabilityList | undefined,
    options: PayloadOptions,
  ): Promise<RuntimeValidator> {
    const { method, capabilities: asked = [] } = options;
    const params = valueAtPath(message, ["params"]);
    const carried = [
      bodyPath && valueAtPath(message, bodyPath),
      ...Object.values(isObject(params) ? params : {}),
    ];
    const declared = carried.map(declarationOf).find(Boolean);
    const listing: CapabilityList = profile ?? {
      capabilities: [],
      ...declared,
      from: "payload",
      allowsFiles: false,
    };
    const key = JSON.stringify([listing.version, listing.capabilities, asked]);
    const services = await this.#services.get(key, () => this.#load(listing, asked));
    const check = (value: unknown) =>
      services.checker.check(value, { method, capabilities: services.capabilities });
    const ownMethodOf = (value: unknown) => ownMcpMethodOf(value, services.checker, method);
    const own = ownMethodOf(message);
    if (own)
      return validatorFrom(passedOver(own), (value) => (ownMethodOf(value) ? [] : issuesOf(check(value))));
    const verdict = check(message);
    const body =
      bodyPath && method === undefined ? await this.#bodyValidator(message, bodyPath, options) : undefined;
    if (bodyPath && body) {
      // The body says what it is more exactly than the best-fitting method does.
      const isOutside = ({ path }: Issue): boolean => !bodyPath.every((step, index) => path[index] === step);
      const facts = {
        description: `JSON-RPC response holding a ${body.description}`,
        advise: adviceAt(bodyPath, body),
        unchecked: body.unchecked,
        warnings: body.warnings.map((warning) => moved(warning, bodyPath)),
      };
      return validatorFrom(facts, (value) => [
        ...issuesOf(check(value)).filter(isOutside),
        ...issuesAt(bodyPath, body, value),
      ]);
    }
    const isBlind =
      verdict.kind === "request" && services.capabilities === undefined && services.release !== undefined;
    const facts = {
      description: `JSON-RPC ${verdict.kind}${verdict.method ? ` of ${verdict.method}` : ""}${services.release ? ` (UCP ${services.release})` : ""}`,
      unchecked: services.unchecked,
      warnings: isBlind ? [NO_PROFILE] : services.warnings.map((warning) => moved(warning, bodyPath ?? [])),
    };
    return validatorFrom(facts, (value) => issuesOf(check(value)));
  }

  async #bodyValidator(
    message: unknown,
    path: string[],
    options: PayloadOptions,
  ): Promise<RuntimeValidator | undefined> {
    const body = valueAtPath(message, path);
    if (!declarationOf(body)?.capabilities.length) return undefined;
    try {
      return await this.runtime.forPayload(body, { ...options, direction: "response" });
    } catch (thrown) {
      if (thrown instanceof DiagnosticError && thrown.diagnostics[0]?.code === "ambiguous-payload")
        return undefined;
      throw thrown;
    }
  }

  async #namedProfile(message: unknown): Promise<CapabilityList | undefined> {
    const url =
      profileUrlOf(valueAtPath(message, ["params", "arguments"])) ??
      profileUrlOf(valueAtPath(message, ["params"]));
    try {
      return url === undefined ? undefined : await this.readProfile(url);
    } catch (thrown) {
      if (thrown instanceof DiagnosticError && thrown.diagnostics[0]?.code === "profile-unavailable")
        return undefined;
      throw thrown;
    }
  }

  async #load(declared: CapabilityList, asked: readonly string[]): Promise<Services> {
    const { options } = this.runtime;
    const workspace = new Workspace(options, versionOf(declared));
    const { set, release } = workspace;
    const hasServices = (): boolean => set.documents.some(({ kind }) => kind === "openrpc");
    if (!hasServices() && options.localBase !== undefined) set.addPath(options.localBase);
    const isShipped = !hasServices();
    if (isShipped && !release) throw unknownRelease(declared, workspace.version);
    if (isShipped && release) set.addPath(releaseFolder(release), { release });
    checkAuthority(declared);
    return workspace.settle(() => {
      const listing = withAsked(workspace, declared, asked);
      const missing = listing.capabilities.filter((entry) => !findCapability(workspace, listing, entry));
      const compile = (schema: Schema, lookup: Lookup): CompiledValidator => {
        const validator = compileChecks(schema, lookup, options);
        workspace.throwOnErrors();
        return validator;
      };
      return {
        checker: new EnvelopeChecker(set, loadServices(set, options), compile),
        release: isShipped ? release : undefined,
        capabilities:
          listing.capabilities.length > 0 ? listing.capabilities.map(({ name }) => name) : undefined,
        unchecked: missing.map(({ name }) => name),
        warnings: missing.map((entry) => uncheckedWarning(listing, entry)),
      };
    });
  }
}

function issuesOf({ issues }: ReturnType<EnvelopeChecker["check"]>): Issue[] {
  return issues.map(({ path, code, message }) => ({ path: [...path], code, message }));
}

/** Makes a place in the body into a place in the message. */
function moved(diagnostic: Diagnostic, path: readonly string[]): Diagnostic {
  const { place } = diagnostic;
  if (place?.file !== IN_PAYLOAD) return diagnostic;
  return {
    ...diagnostic,
    place: { ...place, pointer: path.map((step) => `/${step}`).join("") + place.pointer },
  };
}
