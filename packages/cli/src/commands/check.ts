import { existsSync } from "node:fs";
import { DiagnosticError, errorDiagnostic } from "@ucp/core";
import type { CheckHarOptions, CheckReport } from "@ucp/testing";
import { check, checkHar } from "@ucp/testing/internal/check/index";
import { Option } from "commander";
import { headersOf, positiveNumber, readObject } from "../check/flags.js";
import { FORMATS } from "../check/formats.js";
import { collect, createCommand } from "../support/command.js";
import { readConfig } from "../support/config.js";
import { type Context, EXIT, type RunCommand } from "../support/context.js";

interface Flags {
  format: keyof typeof FORMATS;
  product?: string;
  acp?: boolean;
  acpSecret?: string;
  query?: string;
  complete?: boolean;
  instrument?: string;
  profileUrl?: string;
  header?: string[];
  trustOrigin?: string[];
  key?: string;
  rate?: number;
  maxRequests?: number;
  timeout?: number;
  extension?: string[];
  strict?: boolean;
  config?: string;
}

const ERASE_LINE = "\r\u001b[K";
const INTERRUPTED = 130;
const SIGNALS = ["SIGINT", "SIGTERM"] as const;

export const run: RunCommand = async (args, context) => {
  const command = createCommand("check", context)
    .description("Check a live business, or both parties in recorded traffic, against the specification.")
    .argument("<target>", "the business's URL, or a HAR file")
    .addOption(
      new Option("--format <name>", "the report's format").choices(Object.keys(FORMATS)).default("text"),
    )
    .option("--product <id>", "the item to put in carts and checkouts (default: found in the catalog)")
    .option("--acp", "check an ACP endpoint; it needs --product, and a bearer token in --header")
    .option("--acp-secret <text>", "the secret with which to sign ACP requests")
    .option("--query <text>", "what to search the catalog for")
    .option("--complete", "place a real order on each transport")
    .option("--instrument <file>", "the payment instrument for --complete, as JSON")
    .option("--profile-url <url>", "your platform profile, which the flows need outside loopback")
    .option(
      "-H, --header <line>",
      'a header to send, such as "Authorization: Bearer TOKEN"; repeatable',
      collect,
    )
    .option("--trust-origin <url>", "another origin that may get the headers; repeatable", collect)
    .option("--key <file>", "the private JWK to sign requests with")
    .option("--rate <number>", "requests a second (default: 4, and no limit on loopback)", positiveNumber)
    .option("--max-requests <number>", "the most requests to send (default: 300)", positiveNumber)
    .option("--timeout <seconds>", "for each request (default: 15)", positiveNumber)
    .option("--extension <path>", "a file or folder with a vendor's schemas; repeatable", collect)
    .option("--strict", "exit 1 on warnings too")
    .option("--config <file>", "the config file, for its waivers");
  const flags = command.parse(args, { from: "user" }).opts<Flags>();
  const target = command.args[0] ?? "";
  const config = await readConfig(flags.config);
  const shared = { waivers: config.check?.waivers, extensions: flags.extension ?? config.extensions };
  const interruption = new AbortController();
  // An ACP target is always a URL, and is refused as one if it is not.
  const report =
    flags.acp || /^https?:\/\//i.test(target)
      ? await checkLive(target, flags, shared, context, interruption)
      : await checkFile(target, shared);
  context.stdout.write(FORMATS[flags.format](report));
  if (interruption.signal.aborted) return INTERRUPTED;
  if (report.summary.fail > 0 || (flags.strict && report.summary.warn > 0)) return EXIT.findings;
  return report.ok ? EXIT.ok : EXIT.io;
};

async function checkFile(file: string, options: CheckHarOptions): Promise<CheckReport> {
  if (!existsSync(file) && !/\.(har|json|gz)$/i.test(file)) {
    const remedy = "Write a URL with its scheme, as in https://shop.example.";
    throw new DiagnosticError(errorDiagnostic("usage", "The target is neither a URL nor a file.", remedy));
  }
  return checkHar(readObject(file), options).catch((thrown) => {
    if (!(thrown instanceof DiagnosticError)) throw thrown;
    throw new DiagnosticError(
      thrown.diagnostics.map((one) => (one.code === "invalid-har" ? { ...one, place: { file } } : one)),
    );
  });
}

async function checkLive(
  url: string,
  flags: Flags,
  shared: CheckHarOptions,
  { stderr }: Context,
  interruption: AbortController,
): Promise<CheckReport> {
  const { product, query, complete, profileUrl, rate, maxRequests } = flags;
  const interrupt = (): void => {
    stderr.write("\nCanceling what the check opened. Interrupt again to leave it open.\n");
    interruption.abort();
  };
  for (const signal of SIGNALS) process.once(signal, interrupt);
  try {
    return await check(url, {
      ...shared,
      ...{ product, query, complete, profileUrl, rate, maxRequests },
      acp: flags.acp,
      acpSecret: flags.acpSecret,
      headers: headersOf(flags.header),
      trustedOrigins: flags.trustOrigin,
      instrument: flags.instrument ? readObject(flags.instrument) : undefined,
      signingKey: flags.key ? readObject(flags.key) : undefined,
      timeoutMs: flags.timeout && flags.timeout * 1000,
      signal: interruption.signal,
      onProgress: ({ sent, step }) => stderr.isTTY && stderr.write(`${ERASE_LINE}${sent} requests: ${step}`),
    });
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
    if (stderr.isTTY) stderr.write(ERASE_LINE);
  }
}
