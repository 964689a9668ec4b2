import { createRequire } from "node:module";
import { type DiagnosticError, didYouMean, printable } from "@ucp/core";
import { type Context, EXIT, type ProgramName, type RunCommand } from "./support/context.js";
import { exitCodeFor, printDiagnostics } from "./support/report.js";

export type { Context, ProgramName };

type CommandEntry = [summary: string, load: () => Promise<{ run: RunCommand }>];

const COMMANDS = new Map<string, CommandEntry>([
  ["generate", ["Write types, validators, docs and schemas", () => import("./commands/generate.js")]],
  ["validate", ["Check payloads against their schemas", () => import("./commands/validate.js")]],
  ["resolve", ["Print the JSON Schema of one operation", () => import("./commands/resolve.js")]],
  ["compose", ["Print the schema of a payload's capabilities", () => import("./commands/compose.js")]],
  ["lint", ["Find mistakes in schemas", () => import("./commands/lint.js")]],
  ["diff", ["Find breaking changes between two schema sets", () => import("./commands/diff.js")]],
  ["convert", ["Convert payloads to another release", () => import("./commands/convert.js")]],
  ["sample", ["Print lifelike payloads of a type", () => import("./commands/sample.js")]],
  ["mock", ["Serve a mock business to try a platform on", () => import("./commands/mock.js")]],
  ["docs", ["Render macros in pages, or check their examples", () => import("./commands/docs.js")]],
  ["site", ["Serve or build a reference site with a playground", () => import("./commands/site.js")]],
  ["init", ["Start an extension or a payment handler", () => import("./commands/init.js")]],
  ["check", ["Check a live business, or recorded traffic", () => import("./commands/check.js")]],
  ["keygen", ["Make a key pair for signing messages", () => import("./commands/keygen.js")]],
]);

/** Runs the command line and gives its exit status. */
export async function main(
  args: readonly string[],
  program: ProgramName = "ucpc",
  streams?: Omit<Context, "program">,
): Promise<number> {
  const context = streams ? { ...streams, program } : processContext(program);
  try {
    return await dispatch(args, context);
  } catch (thrown) {
    if (isDiagnosticError(thrown)) {
      printDiagnostics(thrown.diagnostics, context);
      return exitCodeFor(thrown.diagnostics);
    }
    const { code, exitCode } = thrown as { code?: unknown; exitCode?: number };
    if (code === "EPIPE") return EXIT.closedPipe;
    if (String(code).startsWith("commander.")) return exitCode === 0 ? EXIT.ok : EXIT.usage;
    const detail = process.env.UCPC_DEBUG ? (thrown as Error).stack : printable(String(thrown));
    context.stderr.write(
      `${program}: internal error: ${detail}\n  This is a bug. Set UCPC_DEBUG=1 for details.\n`,
    );
    return EXIT.usage;
  }
}

/** By name, because each bundled command has its own copy of the class. */
function isDiagnosticError(thrown: unknown): thrown is DiagnosticError {
  return thrown instanceof Error && thrown.name === "DiagnosticError";
}

async function dispatch([name, ...args]: readonly string[], context: Context): Promise<number> {
  const { program, stdout, stderr } = context;
  if (name === "help" && args[0] !== undefined) return dispatch([args[0], "--help"], context);
  if (name === "help" || name === "--help" || name === "-h") {
    stdout.write(usage(program));
    return EXIT.ok;
  }
  if (name === "--version" || name === "-V") {
    stdout.write(`${program} ${createRequire(import.meta.url)("@ucp/cli/package.json").version}\n`);
    return EXIT.ok;
  }
  const load = COMMANDS.get(name ?? "")?.[1];
  if (load) return (await load()).run(args, context);
  if (name !== undefined) {
    stderr.write(`error: "${printable(name)}" is not a command. ${didYouMean(name, COMMANDS.keys())}\n\n`);
  }
  stderr.write(usage(program));
  return EXIT.usage;
}

function usage(program: ProgramName): string {
  const rows = [...COMMANDS].map(([name, [summary]]) => `  ${name.padEnd(10)}${summary}\n`);
  return `Usage: ${program} <command> [options]\n\n${rows.join("")}\nRun "${program} <command> --help" for its options.\n`;
}

function processContext(program: ProgramName): Context {
  for (const stream of [process.stdout, process.stderr])
    stream.off("error", onWriteError).on("error", onWriteError);
  return {
    program,
    // Opened only for a command that reads it.
    get stdin() {
      return process.stdin;
    },
    stdout: process.stdout,
    stderr: process.stderr,
  };
}

/** When a reader such as `head` closes the pipe, the command goes on to its true status, which replaces this one. */
function onWriteError(error: NodeJS.ErrnoException): void {
  if (error.code !== "EPIPE") process.exit(EXIT.io);
  process.exitCode ??= EXIT.closedPipe;
}
