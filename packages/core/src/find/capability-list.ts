import { isOfficial } from "@ucp/protocol/declarations/authority";
import { type Declaration, declarationOf } from "@ucp/protocol/declarations/capabilities";
import type { Finding } from "@ucp/protocol/json/issue";
import { appendPointer } from "@ucp/protocol/json/pointer";
import { isVersion } from "@ucp/protocol/versions/releases";
import { type Diagnostic, DiagnosticError, errorDiagnostic } from "../diagnostics/diagnostic.js";
import { placeAtPointer, type SourceText } from "../load/locate.js";
import { parseFile } from "../load/parse.js";
import { shippedReleases } from "../load/releases.js";
import { isOnDisk, isUrl, mappedFile } from "./local-base.js";
import type { RuntimeOptions } from "./options.js";

/** The `file` of a place that is in the payload, which only the caller can locate. */
export const IN_PAYLOAD = "<payload>";

/** A declaration, and where it came from. */
export interface CapabilityList extends Declaration {
  readonly from: "payload" | "profile";
  readonly source?: SourceText;
  /** Whether its entries may name files. */
  readonly allowsFiles: boolean;
}

export function listingFault(
  { source }: Pick<CapabilityList, "source">,
  pointer: string,
  ...[code, message, remedy]: [code: string, message: string, remedy: string]
): Diagnostic {
  if (pointer === "") return errorDiagnostic(code, message, remedy);
  return errorDiagnostic(
    code,
    message,
    remedy,
    source ? placeAtPointer(source, pointer) : { file: IN_PAYLOAD, pointer },
  );
}

export function findingIn(listing: Pick<CapabilityList, "source">, finding: Finding): Diagnostic {
  const { path, code, message, remedy, severity } = finding;
  return { ...listingFault(listing, appendPointer("", ...path), code, message, remedy), severity };
}

export function unknownRelease(
  listing: Pick<CapabilityList, "source">,
  version: string | undefined,
): DiagnosticError {
  const message = `UCP version "${version}" is not a shipped release. These are: ${shippedReleases().join(", ")}.`;
  const remedy = "Check it against one of them with --release, or against other schemas with --source DIR.";
  return new DiagnosticError(listingFault(listing, "/ucp/version", "unknown-release", message, remedy));
}

/** The declared version. If that is malformed, a capability's stands in, and validation reports the fault. */
export function versionOf({ version, capabilities }: Declaration): string | undefined {
  const official = capabilities.filter(({ name }) => isOfficial(name));
  return [version, ...official.map((capability) => capability.version)].find((one) => isVersion(one));
}

export function profileListing(profile: unknown, allowsFiles: boolean, source?: SourceText): CapabilityList {
  const declaration = declarationOf(profile);
  if (declaration?.capabilities.length) return { ...declaration, from: "profile", source, allowsFiles };
  const remedy = 'A profile lists them under "ucp.capabilities".';
  throw new DiagnosticError(
    errorDiagnostic(
      "no-capabilities",
      "The profile declares no capabilities.",
      remedy,
      source && { file: source.file },
    ),
  );
}

/** Reads a profile that the caller named or, with less trust, one that a payload named. */
export async function readProfile(
  location: string,
  isNamed: boolean,
  options: RuntimeOptions,
): Promise<CapabilityList> {
  options.trace?.("load", `reading profile ${location}`);
  const isPath = !isUrl(location) && (isNamed || mayReadPath(location, options.allowFilePaths));
  const file =
    isPath && isOnDisk(location) ? location : (mappedFile(location, options) ?? (isPath ? location : ""));
  if (file === "" && !(isUrl(location) && URL.canParse(location) && (isNamed || options.fetch))) {
    const message = `The profile at ${location} was not fetched.`;
    const remedy = "Add --fetch to download it, or name a local copy with --profile.";
    throw new DiagnosticError(listingFault({}, "/meta/profile", "profile-unavailable", message, remedy));
  }
  const parsed = file
    ? parseFile(file)
    : await (await import("../fetch/crawl.js")).fetchDocument(location, {
        trusts: ({ origin }) => isNamed && origin === new URL(location).origin,
        options: typeof options.fetch === "object" ? options.fetch : {},
      });
  if (!parsed.ok) throw new DiagnosticError(parsed.diagnostics);
  const allowsFiles = file !== "" && Boolean(options.allowFilePaths);
  return profileListing(parsed.value, allowsFiles, { file: file || location, text: parsed.text });
}

/** A document may name only JSON files, so that it cannot have some other file's lines shown in an error. */
export function mayReadPath(location: string, allowed: boolean | undefined): boolean {
  return Boolean(allowed) && !/^[a-z][a-z\d+.-]+:/i.test(location) && /\.json$/i.test(location);
}
