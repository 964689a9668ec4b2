import type { Json } from "@ucp/protocol/json/value";
import type { Document } from "yaml";
import { errorDiagnostic } from "../diagnostics/diagnostic.js";
import { yamlParser } from "./libraries.js";
import { withLineFeeds } from "./lines.js";
import type { SourceText } from "./locate.js";
import type { Parsed } from "./parse.js";
import { LIMITS, tooDeep } from "./parse-limits.js";
import { placeInBrokenText } from "./parse-mask.js";

const MAX_ALIAS_EXPANSIONS = 1000;

export function parseYaml(source: SourceText): Parsed {
  const { file, text } = source;
  const refuse = (message: string, remedy: string, offset?: number): Parsed => {
    const place = offset === undefined ? { file } : placeInBrokenText(source, offset);
    return { ok: false, diagnostics: [errorDiagnostic("invalid-yaml", message, remedy, place)] };
  };
  const deep: Parsed = { ok: false, diagnostics: [tooDeep({ file })] };
  try {
    const document = yamlParser().parseDocument(withLineFeeds(text), {
      prettyErrors: false,
      merge: true,
      logLevel: "error",
    });
    const error = document.errors.find(({ code }) => code !== "DUPLICATE_KEY");
    if (error?.code === "RESOURCE_EXHAUSTION") return deep;
    if (error?.code === "MULTIPLE_DOCS") {
      return refuse("Invalid YAML. A second document starts here.", "Keep one in each file.", error.pos[0]);
    }
    if (error) return refuse(`Invalid YAML. ${error.message}.`, "Correct the YAML here.", error.pos[0]);
    keepVersionsAsText(document);
    const value: Json = document.toJS({ maxAliasCount: MAX_ALIAS_EXPANSIONS });
    if (isTooDeep(value, 0)) return deep;
    const diagnostics = document.errors.map(({ pos }) => {
      const message = "Duplicate key: this mapping already has it.";
      return errorDiagnostic("duplicate-key", message, "Keep one.", placeInBrokenText(source, pos[0]));
    });
    return diagnostics.length > 0
      ? { ok: false, diagnostics, recovered: { text, value } }
      : { ok: true, text, value };
  } catch (thrown) {
    if (thrown instanceof RangeError) return deep;
    const { message } = thrown as Error;
    return /excessive alias/i.test(message)
      ? refuse(
          "Invalid YAML. Its aliases expand to too much data.",
          "Share schemas with $ref, not with aliases.",
        )
      : refuse(`Invalid YAML. ${message}.`, "Define each anchor before its alias.");
  }
}

/** An alias inside its own anchor makes a value that never ends, so this catches that too. */
function isTooDeep(value: Json, depth: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  return depth >= LIMITS.depth || Object.values(value).some((member) => isTooDeep(member, depth + 1));
}

/** YAML reads `version: 1.0` as the number 1, but in a service document it can only be text. */
function keepVersionsAsText(document: Document): void {
  const { isMap, isScalar } = yamlParser();
  if (!isMap(document.contents) || !(document.has("openapi") || document.has("openrpc"))) return;
  for (const path of [["openapi"], ["openrpc"], ["info", "version"]]) {
    const node = document.getIn(path, true);
    if (isScalar(node) && typeof node.value === "number") node.value = node.source;
  }
}
