import { ACP_FAULTS } from "@ucp/testing/internal/mock/faults/acp";
import { FAULTS } from "@ucp/testing/internal/mock/faults/index";
import { startMock } from "@ucp/testing/internal/mock/listen";
import { DEFAULT_PORT, RELEASES } from "@ucp/testing/internal/mock/options";
import { SCENARIOS, type Scenario } from "@ucp/testing/internal/mock/scenarios";
import { InvalidArgumentError } from "commander";
import { collect, createCommand, portNumber } from "../support/command.js";
import { EXIT, type RunCommand } from "../support/context.js";

interface Flags {
  release?: string;
  port: number;
  catalog?: string;
  strict?: boolean;
  scenario?: string[];
  fault?: string[];
  webhookUrl?: string;
  quiet?: boolean;
  list?: boolean;
}

export const run: RunCommand = async (args, context) => {
  const flags = createCommand("mock", context)
    .description("Serve a mock business on 127.0.0.1, over REST, MCP and ACP, until you stop it.")
    .option("--release <date>", `the release of its profile: ${RELEASES.join(" or ")}`)
    .option("--port <n>", "the port; 0 takes any free one", portNumber, DEFAULT_PORT)
    .option("--catalog <file>", "your own products and discounts, as JSON or YAML")
    .option("--strict", "fetch every platform's profile, and give orders only to signed requests")
    .option("--scenario <list>", `any of ${Object.keys(SCENARIOS).join(", ")}`, collect)
    .option("--fault <list>", "rules to break", collect)
    .option("--webhook-url <url>", "where to send order events", absoluteUrl)
    .option("--quiet", "log no requests")
    .option("--list", "print the scenarios and the faults")
    .parse(args, { from: "user" })
    .opts<Flags>();
  const { stdout, stderr } = context;
  if (flags.list) {
    const faults = [...FAULTS, ...ACP_FAULTS].map(({ name, description }): [string, string] => [
      name,
      description,
    ]);
    stdout.write(`Scenarios\n${table(Object.entries(SCENARIOS))}\nFaults\n${table(faults)}`);
    return EXIT.ok;
  }
  const mock = await startMock({
    ...flags,
    scenarios: namesIn(flags.scenario) as Scenario[],
    faults: namesIn(flags.fault),
    log: flags.quiet ? undefined : (line) => stderr.write(`${line}\n`),
  });
  stdout.write(`${mock.url}\n`);
  stderr.write(`The mock's profile is at ${mock.url}/.well-known/ucp. Ctrl-C stops it.\n`);
  await new Promise<void>((resolve) => {
    const stop = (): void => {
      process.off("SIGINT", stop).off("SIGTERM", stop);
      resolve();
    };
    process.on("SIGINT", stop).on("SIGTERM", stop);
  });
  await mock.close();
  return EXIT.ok;
};

const namesIn = (lists: readonly string[] = []): string[] => lists.flatMap((list) => list.split(","));

function table(rows: readonly [string, string][]): string {
  const width = Math.max(...rows.map(([name]) => name.length));
  return rows.map(([name, description]) => `  ${name.padEnd(width)}  ${description}\n`).join("");
}

function absoluteUrl(text: string): string {
  if (/^https?:\/\//.test(text) && URL.canParse(text)) return text;
  throw new InvalidArgumentError("Write a whole URL, such as http://127.0.0.1:3000/orders.");
}
