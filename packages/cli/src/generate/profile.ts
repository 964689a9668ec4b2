import {
  type Diagnostic,
  DiagnosticError,
  declarationOf,
  declaredName,
  didYouMean,
  errorDiagnostic,
  parseFile,
  placeAtPointer,
  type SchemaSet,
  type SourceText,
  throwOnErrors,
} from "@ucp/core";
import { findingIn } from "@ucp/core/internal/find/capability-list";
import { ProfileChecker, profileVersionOf } from "@ucp/core/internal/payloads/profile-checker";
import type { Settings } from "./settings.js";

export interface Profile extends SourceText {
  version: string | undefined;
  capabilities: readonly { name: string; pointer: string }[];
  warnings: readonly Diagnostic[];
}

/** Throws what `validate` would refuse. A member that is only absent is a warning, since none is read here. */
export async function readProfile(
  file: string,
  { source, release, extensions = [] }: Settings,
): Promise<Profile> {
  const parsed = parseFile(file);
  if (!parsed.ok) throw new DiagnosticError(parsed.diagnostics);
  const { text, value } = parsed;
  const paths = [...(source === undefined ? [] : [source]), ...extensions];
  const checker = await ProfileChecker.for(source === undefined ? profileVersionOf(value) : undefined, {
    release,
    paths,
  });
  const warnings = checker
    .findingsOf(value)
    .map((one) =>
      findingIn({ source: { file, text } }, one.code === "required" ? { ...one, severity: "warning" } : one),
    );
  throwOnErrors(warnings);
  const { version, capabilities = [] } = declarationOf(value) ?? {};
  if (capabilities.length > 0) return { file, text, version, capabilities, warnings };
  const remedy = 'List them under "ucp.capabilities", or leave out --profile to generate all.';
  throw new DiagnosticError(
    errorDiagnostic("invalid-profile", "This profile lists no capability to generate.", remedy, { file }),
  );
}

/** Reports each capability of the profile that no loaded schema defines. */
export function checkCoverage(profile: Profile, set: SchemaSet): void {
  for (const warning of profile.warnings) set.report(warning);
  const known = set.documents.flatMap((document) => declaredName(document) ?? []);
  for (const { name, pointer } of profile.capabilities) {
    if (known.includes(name)) continue;
    const remedy = `${didYouMean(name, known)}Save its schema and add it with --extension PATH.`;
    const place = placeAtPointer(profile, pointer);
    set.report(errorDiagnostic("unknown-capability", `No loaded schema is named "${name}".`, remedy, place));
  }
}
