import { looksSecret } from "@ucp/standalone/validators/secrets";
import type { Place } from "../diagnostics/diagnostic.js";
import { maskCredentials } from "../diagnostics/mask-text.js";
import { unmaskedPlace } from "./lines.js";
import type { SourceText } from "./locate.js";
import { mentionsSecret } from "./mask.js";

const DECLARES_SCHEMA = /^\s*\{\s*"(\$schema|\$id|openapi|openrpc)"\s*:/;
/** A plain quoted name after `{`, `,` or the line's start and before a colon, or else any one letter or digit. */
const NAME_OR_CHARACTER = /((?:^|[{,])\s{0,200}"[A-Za-z_$][\w$.-]{0,80}"\s{0,20}:)|[\p{L}\p{N}]/gu;
const LONGEST_SHOWN_LINE = 100_000;
const LONGEST_SEARCHED_TEXT = 1_000_000;

/**
 * A place in text that does not parse. No one can tell there which member a value belongs to,
 * so if the text might hold a secret, every value on the line is starred out.
 */
export function placeInBrokenText(source: SourceText, offset: number): Place {
  const { sourceLine = "", ...place } = unmaskedPlace(source, offset);
  if (sourceLine.length > LONGEST_SHOWN_LINE) return place;
  if (DECLARES_SCHEMA.test(source.text) || !mayHoldSecret(source.text, sourceLine))
    return { ...place, sourceLine: maskCredentials(sourceLine) };
  const masked = sourceLine.replace(NAME_OR_CHARACTER, (all, name) => name ?? "*".repeat(all.length));
  return { ...place, sourceLine: masked };
}

function mayHoldSecret(text: string, line: string): boolean {
  return text.length > LONGEST_SEARCHED_TEXT || looksSecret(line) || mentionsSecret(text);
}
