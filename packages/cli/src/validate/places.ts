import { type Diagnostic, isYamlFile, type Place, placeAtPointer, type SourceText } from "@ucp/core";
import { IN_PAYLOAD, placesInPayload } from "@ucp/core/runtime";

/** Gives the diagnostics that point into the payload their file, line and masked source line. */
export function locateInPayload(
  diagnostics: readonly Diagnostic[],
  source: SourceText,
): readonly Diagnostic[] {
  const pointers = diagnostics.flatMap(({ place }) =>
    place?.file === IN_PAYLOAD ? [place.pointer ?? ""] : [],
  );
  if (pointers.length === 0) return diagnostics;
  const places = isYamlFile(source.file)
    ? new Map(pointers.map((pointer) => [pointer, withoutLine(placeAtPointer(source, pointer))]))
    : placesInPayload(source, pointers);
  return diagnostics.map((diagnostic) => {
    const { place } = diagnostic;
    return place?.file === IN_PAYLOAD
      ? { ...diagnostic, place: places.get(place.pointer ?? "") }
      : diagnostic;
  });
}

/** Moves a place within one document of a stream to its line in the file. */
export function onLine(diagnostic: Diagnostic, file: string, line: number | undefined): Diagnostic {
  const { place } = diagnostic;
  return line !== undefined && place?.file === file
    ? { ...diagnostic, place: { ...place, line: line + (place.line ?? 1) - 1 } }
    : diagnostic;
}

/** Only JSON is masked, so a line of YAML is not shown at all. */
function withoutLine({ sourceLine: _, ...place }: Place): Place {
  return place;
}
