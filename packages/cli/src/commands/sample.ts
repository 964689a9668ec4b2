import { setImmediate } from "node:timers/promises";
import { DiagnosticError, errorDiagnostic } from "@ucp/core";
import { Sampler } from "@ucp/testing/internal/sample/sample";
import { modelOf } from "@ucp/testing/internal/sample/subject";
import { InvalidArgumentError, Option } from "commander";
import { collect, createCommand } from "../support/command.js";
import { EXIT, type RunCommand } from "../support/context.js";

interface Flags {
  seed: number;
  count: number;
  invalid?: boolean;
  labels?: boolean;
  with?: string[];
  set?: Record<string, unknown>;
  release?: string;
  source?: string;
  extension?: string[];
  list?: boolean;
}

export const run: RunCommand = async (args, context) => {
  const command = createCommand("sample", context)
    .description("Print lifelike payloads of a type, one on each line.")
    .argument(
      "[type]",
      "a type such as CheckoutCreateRequest, or a capability such as checkout for its response",
    )
    .option("--seed <n>", "the first sample's seed; each further one has the next", wholeNumber, 1)
    .option("--count <n>", "how many to print", wholeNumber, 1)
    .option("--invalid", "make one mistake in each, and name it on standard error")
    .addOption(
      new Option("--labels", 'as --invalid, but print {"mistake", "payload"}').implies({ invalid: true }),
    )
    .option("--with <list>", "extensions to apply, such as discount,fulfillment", collect)
    .option("--set <place=value>", "fix a value, as in line_items[0].quantity=3; may be repeated", override)
    .option("--release <date>", "the shipped release to use")
    .option("--source <dir>", "a folder of schemas (default: the newest shipped release)")
    .option("--extension <path>", "a file or folder of extension schemas to apply; may be repeated", collect)
    .option("--list", "print the names of the types");
  const flags = command.parse(args, { from: "user" }).opts<Flags>();
  const [type] = command.args;
  const { stdout, stderr } = context;
  if (type === undefined && !flags.list) {
    const remedy = "Name one, as in ucpc sample CheckoutResponse. --list prints them all.";
    throw new DiagnosticError(errorDiagnostic("usage", "There is no type to sample.", remedy));
  }
  const model = modelOf({ source: flags.source, release: flags.release, extensions: flags.extension });
  if (type === undefined || flags.list) {
    stdout.write([...model.definitions.keys()].map((name) => `${name}\n`).join(""));
    return EXIT.ok;
  }

  const sampler = new Sampler(model, type, {
    ...flags,
    with: flags.with?.flatMap((list) => list.split(",")),
  });
  const indent = stdout.isTTY && flags.count === 1 ? 2 : 0;
  const print = (value: unknown) => stdout.write(`${JSON.stringify(value, null, indent)}\n`);
  for (let line = 1; line <= flags.count; line++) {
    const options = { seed: flags.seed + line - 1, set: flags.set };
    if (flags.invalid) {
      const { mistake, payload } = sampler.invalid(options);
      print(flags.labels ? { mistake, payload } : payload);
      if (!flags.labels) stderr.write(`${line}: ${mistake.message} (${mistake.code})\n`);
    } else print(sampler.valid(options));
    // Lets a closed pipe be noticed.
    if (line % 100 === 0) await setImmediate();
  }
  return EXIT.ok;
};

function wholeNumber(text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Write a whole number.");
}

/** A value is JSON if it reads as JSON, and else text. An empty one removes the member. */
function override(text: string, earlier: Record<string, unknown> = {}): Record<string, unknown> {
  const [, place, value = ""] = /^((?:[^='"]|'[^']*'|"[^"]*")+)=(.*)$/s.exec(text) ?? [];
  if (place === undefined) throw new InvalidArgumentError("Write PLACE=VALUE, as in buyer.first_name=Ada.");
  try {
    return { ...earlier, [place]: JSON.parse(value) };
  } catch {
    return { ...earlier, [place]: value === "" ? undefined : value };
  }
}
