import {
  DiagnosticError,
  declarationOf,
  declaredName,
  didYouMean,
  errorDiagnostic,
  parseFile,
  placeAtPointer,
  type SchemaSet,
  type SourceText,
} from "@ucp/core";

export interface Profile extends SourceText {
  version: string | undefined;
  capabilities: readonly { name: string; pointer: string }[];
}

export function readProfile(file: string): Profile {
  const parsed = parseFile(file);
  if (!parsed.ok) throw new DiagnosticError(parsed.diagnostics);
  const { version, capabilities = [] } = declarationOf(parsed.value) ?? {};
  if (capabilities.length > 0) return { file, text: parsed.text, version, capabilities };
  const remedy = 'Name the JSON that a business serves at /.well-known/ucp, with "ucp.capabilities" in it.';
  throw new DiagnosticError(
    errorDiagnostic("invalid-profile", "This profile lists no capability.", remedy, { file }),
  );
}

/** Reports each capability of the profile that no loaded schema defines. */
export function checkCoverage(profile: Profile, set: SchemaSet): void {
  const known = set.documents.flatMap((document) => declaredName(document) ?? []);
  for (const { name, pointer } of profile.capabilities) {
    if (known.includes(name)) continue;
    const remedy = `${didYouMean(name, known)}Save its schema and add it with --extension PATH.`;
    const place = placeAtPointer(profile, pointer);
    set.report(errorDiagnostic("unknown-capability", `No loaded schema is named "${name}".`, remedy, place));
  }
}
