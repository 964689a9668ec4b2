import { capabilitiesOf } from "@ucp/protocol/declarations/registry";
import { type Failure, failure, quote } from "@ucp/protocol/json/issue";
import { Node } from "@ucp/protocol/json/node";
import { isRecord } from "@ucp/protocol/json/value";
import type { Release } from "@ucp/protocol/versions/releases";
import { meetsRequirements } from "@ucp/protocol/versions/requires";
import type { MaybeExtended } from "@ucp/types/2026-08-25";
import type { Extension, Validator } from "@ucp/validators/2026-08-25";
import { type ReleaseModules, validatorsFor } from "./load-release.js";

/**
 * Each capability's responses, with a member that tells them apart when several capabilities are declared.
 * The first match wins. A test compares this list with the shipped schemas.
 */
export const RESPONSES = [
  ["dev.ucp.shopping.checkout", "checkoutResponse", "status"],
  ["dev.ucp.shopping.order", "orderResponse", "checkout_id"],
  ["dev.ucp.shopping.cart", "cartResponse", "line_items"],
  ["dev.ucp.shopping.catalog.search", "catalogSearchResponse", "products"],
  ["dev.ucp.shopping.catalog.lookup", "catalogLookupResponse", "products"],
  ["dev.ucp.shopping.catalog.lookup", "catalogLookupGetProductResponse", "product"],
  ["dev.ucp.common.location.search", "locationSearchResponse", "locations"],
  ["dev.ucp.common.location.lookup", "locationLookupResponse", "locations"],
  ["dev.ucp.common.ask", "askResponse", "answer"],
] as const;

type Capability = (typeof RESPONSES)[number][0];
type ResponseExport<Called> =
  Extract<(typeof RESPONSES)[number], readonly [Called, string, string]>[1] | "errorResponse";
type Addition<Each, Type> = Each extends { readonly "~types"?: infer Types }
  ? Types[Type & keyof Types]
  : never;
type Accepted<Export, Extensions> = Export extends {
  name: infer Type;
  parse: (value: unknown) => infer Value;
}
  ? { readonly type: Type; readonly value: MaybeExtended<Value, Addition<Extensions, Type>> }
  : never;
type AcceptedIn<Module, Called, Added> = Accepted<
  Module[ResponseExport<Called> & keyof Module],
  Capability extends Called ? never : Extract<Module[keyof Module], { additions: object }> | Added
>;

/** Narrowing `version` and `type` narrows `value`. For a named capability, it has its extensions' fields. */
export type ValidResponse<Called extends Capability = Capability, Added = never> = {
  [Version in Release]: AcceptedIn<ReleaseModules[Version], Called, Added> & {
    readonly ok: true;
    readonly version: Version;
    /** Declared capabilities for which there is no validator, such as a vendor's extension. */
    readonly unchecked: string[];
  };
}[Release];

export interface ResponseOptions<
  Called extends Capability = Capability,
  Added extends Extension = Extension,
> {
  /** The capability that was called. Without it, the response's declarations and members decide. */
  capability?: Called | undefined;
  /** Generated extensions beyond the release's own. Each applies only if the response declares it. */
  extensions?: readonly Added[] | undefined;
  /** Follows the specification's prose where a published schema contradicts it. */
  errata?: boolean | undefined;
}

/** Validates a response by its own `ucp.version`, with the extensions that it declares. */
export async function validateResponse<
  Called extends Capability = Capability,
  Added extends Extension = never,
>(
  response: unknown,
  options: ResponseOptions<Called, Added> = {},
): Promise<ValidResponse<Called, Added> | Failure> {
  const release = await validatorsFor(response);
  if (!release.ok) return release;
  const { version } = release;
  const exported: Readonly<Record<string, unknown>> = release.validators;
  const payload = new Node(response);
  const declared = new Map(
    capabilitiesOf(payload).map(({ name, entry }) => [name, entry.at("version").text]),
  );
  const responses = RESPONSES.filter(([, name]) => name in exported);
  const called = responses.filter(([name]) =>
    options.capability ? name === options.capability : declared.has(name),
  );
  const isError = payload.at("ucp", "status").value === "error" && "errorResponse" in exported;
  const name = isError
    ? "errorResponse"
    : (called.find(([, , member]) => payload.at(member).exists) ?? called[0])?.[1];
  if (!name) {
    const wanted = options.capability ? quote(options.capability) : "declared here that gives a response";
    const known = [...new Set(responses.map(([capability]) => capability))].join(", ");
    return failure(
      ["ucp", "capabilities"],
      "capability_unknown",
      `${version} has no capability ${wanted}. It has ${known}.`,
    );
  }

  const published = exported[name] as Validator;
  const base = options.errata ? withErrata(published, release.validators) : published;
  const extensions = usableIn(version, [...extensionsIn(exported), ...(options.extensions ?? [])]).filter(
    (extension) =>
      declared.has(extension.name) && meetsRequirements(extension, version, (one) => declared.get(one)),
  );
  const result = base
    .with(...extensions.filter(({ additions }) => base.name in additions))
    .validate(response);
  if (!result.ok) return result;
  const known = new Set([
    ...responses.map(([capability]) => capability),
    ...extensions.map((one) => one.name),
  ]);
  const unchecked = [...declared.keys()].filter((capability) => !known.has(capability));
  return { ok: true, version, type: base.name, value: response, unchecked } as ValidResponse<Called, Added>;
}

/** The peer chooses the release, so an extension generated for another stands in where this one has none. */
function usableIn(version: Release, extensions: readonly Extension[]): Extension[] {
  const fits = ({ release = version }: Extension): boolean => release === version;
  return extensions.flatMap((extension) => {
    if (fits(extension)) return extension;
    const hasBetter = extensions.some((other) => other.name === extension.name && fits(other));
    return hasBetter ? [] : { ...extension, release: version };
  });
}

const amended = /* @__PURE__ */ new WeakMap<Validator, Validator>();

function withErrata(published: Validator, { withOptions }: ReleaseModules[Release]): Validator {
  const validator = amended.get(published) ?? withOptions(published, { errata: true });
  amended.set(published, validator);
  return validator;
}

const extensionsByModule = /* @__PURE__ */ new WeakMap<object, Extension[]>();

function extensionsIn(exported: object): Extension[] {
  const isExtension = (value: unknown): boolean => isRecord(value) && "additions" in value;
  const extensions: Extension[] =
    extensionsByModule.get(exported) ?? Object.values(exported).filter(isExtension);
  extensionsByModule.set(exported, extensions);
  return extensions;
}
