import { CONVERTIBLE_RELEASES } from "@ucp/convert";
import { DiagnosticError, didYouMean, errorDiagnostic } from "@ucp/core";
import { InvalidArgumentError, Option } from "commander";
import { type ConvertFlags, convertDocument, OPERATION_NAMES } from "../convert/convert-document.js";
import { printConverted } from "../convert/print.js";
import { createCommand } from "../support/command.js";
import { EXIT, type RunCommand } from "../support/context.js";
import { exitCodeFor, printDiagnostics } from "../support/report.js";
import { Input } from "../validate/inputs.js";
import { onLine } from "../validate/places.js";

export const run: RunCommand = async (args, context) => {
  const command = createCommand("convert", context)
    .description("Convert payloads to another release. Losses and refusals go to standard error.")
    .argument("<file>", "JSON or JSON Lines; - is standard input")
    .option("--to <date>", `the release to write: ${CONVERTIBLE_RELEASES.join(" or ")}`, parseRelease)
    .option("--from <date>", "the release to read, for a payload with no ucp.version", parseRelease)
    .option("-o, --op <operation>", "the operation, such as create_checkout, for a request", parseOperation)
    .addOption(
      new Option("--request", "as a request; the default with --op and no ucp member").conflicts("response"),
    )
    .option("--response", "as a response")
    .option("--id <id>", "the id in the request's URL, which update_cart needs")
    .addOption(
      new Option("--update", "print the update request that leaves a checkout or cart as it is").conflicts(
        "request",
      ),
    )
    .option("--strict", "exit 1 if anything is lost");
  const flags = command.parse(args, { from: "user" }).opts<ConvertFlags>();
  if (flags.to === undefined && !flags.update) {
    throw new DiagnosticError(
      errorDiagnostic("usage", "There is nothing to convert to.", "Add --to DATE, or --update."),
    );
  }

  const input = new Input(command.args[0] ?? "-", context);
  const { file } = input;
  let status: number = EXIT.ok;
  for await (const batch of input.batches()) {
    let output = "";
    for (const { parsed, line } of batch) {
      if (!parsed.ok) {
        printDiagnostics(
          parsed.diagnostics.map((one) => onLine(one, file, line)),
          context,
        );
        status = Math.max(status, exitCodeFor(parsed.diagnostics));
        continue;
      }
      const result = convertDocument(parsed.value, flags);
      status = Math.max(
        status,
        printConverted(result, line === undefined ? file : `${file}:${line}`, flags, context),
      );
      if (result.ok)
        output += `${JSON.stringify(result.value, null, parsed.text.trim().includes("\n") ? 2 : 0)}\n`;
    }
    context.stdout.write(output);
  }
  return status;
};

function parseRelease(date: string): string {
  if (CONVERTIBLE_RELEASES.some((release) => release === date)) return date;
  throw new InvalidArgumentError(`Conversion covers only ${CONVERTIBLE_RELEASES.join(" and ")}.`);
}

/** The command has no vendor's steps, so an unknown name is a slip that would skip UCP's. */
function parseOperation(name: string): string {
  if (OPERATION_NAMES.includes(name)) return name;
  throw new InvalidArgumentError(
    `${didYouMean(name, OPERATION_NAMES)} Choose from ${OPERATION_NAMES.join(", ")}.`.trim(),
  );
}
