import type { Converted, Loss } from "@ucp/convert";
import { printable } from "@ucp/core";
import { toJsonPath } from "@ucp/protocol/json-path/format";
import { type Context, EXIT } from "../support/context.js";
import type { ConvertFlags } from "./convert-document.js";

const FOR_A_REQUEST = " A request needs --from DATE and --op NAME.";

/** Failures that come from how the command was called, with what to add to their message. */
const USAGE = new Map([
  ["version_missing", FOR_A_REQUEST],
  ["operation_unknown", " Add --op NAME."],
  ["version_unsupported", ""],
  ["not_an_object", ""],
  ["not_updatable", ""],
  ["envelope", ""],
]);

/** Prints one line for each loss or refusal, and gives the exit status. */
export function printConverted(
  result: Converted<unknown>,
  source: string,
  flags: ConvertFlags,
  { stderr }: Context,
): number {
  const print = (label: string, { path, message, code }: Loss): unknown =>
    stderr.write(
      `${printable(`${source}: ${label}: ${toJsonPath(path)}: ${message}${USAGE.get(code) ?? ""} [${code}]`)}\n`,
    );
  if (result.ok) {
    for (const loss of result.losses) print("loss", loss);
    return flags.strict && result.losses.length > 0 ? EXIT.findings : EXIT.ok;
  }
  const isUsage = result.issues.some(({ code }) => USAGE.has(code));
  for (const issue of result.issues) print(isUsage ? "error" : "refused", issue);
  return isUsage ? EXIT.usage : EXIT.findings;
}
