import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { DiagnosticError, formatDiagnostic } from "@ucp/core";
import { Command, InvalidArgumentError } from "commander";
import { build, createServer } from "vitepress";
import { writeContent } from "./content.js";
import { ownEditions, shippedEditions } from "./editions.js";

const gather = (value: string, earlier: string[] = []): string[] => [...earlier, value];

const program = new Command("npm run site --")
  .description("Serve the reference site, or build it as static files.")
  .option("--source <dir>", "your own schemas; repeat it for each release, oldest first", gather)
  .option("--release <date>", "the shipped release to use")
  .option("--extension <path>", "a file or folder of extension schemas; may be repeated", gather)
  .option("--port <number>", "the port to serve on", portNumber, 5173)
  .option("--out <dir>", "build static files into this new or empty folder instead")
  .option("--base <path>", "the path that the built site will be served under", "/");
const { source, release, extension, port, out, base } = program.parse().opts<{
  source?: string[];
  release?: string;
  extension?: string[];
  port: number;
  out?: string;
  base: string;
}>();

function portNumber(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 65536) return Number(text);
  throw new InvalidArgumentError("Write a number from 0 to 65535.");
}

// VitePress empties the folder that it builds into.
if (out !== undefined && existsSync(out) && (!statSync(out).isDirectory() || readdirSync(out).length > 0)) {
  program.error(`error: ${out} is not empty. Remove it, or choose another folder with --out.`, {
    exitCode: 2,
  });
}

// The project lies under this folder so that it finds vue and vitepress.
const scratch = fileURLToPath(new URL("generated", import.meta.url));
mkdirSync(scratch, { recursive: true });
const root = mkdtempSync(join(scratch, "site-"));
process.on("exit", () => rmSync(root, { recursive: true, force: true }));
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit());

try {
  const isOwn = source !== undefined || release !== undefined || extension !== undefined;
  const editions = isOwn ? ownEditions(source ?? [], { release, extensions: extension }) : shippedEditions();
  const status = await writeContent(root, editions);
  if (status !== 0) process.exit(status);
} catch (thrown) {
  if (!(thrown instanceof DiagnosticError)) throw thrown;
  program.error(thrown.diagnostics.map(formatDiagnostic).join("\n"), { exitCode: 2 });
}

if (out === undefined) {
  const server = await (await createServer(root, { host: "127.0.0.1", port })).listen();
  console.log(`The reference is at ${server.resolvedUrls?.local[0]}`);
} else {
  await build(root, { outDir: resolve(out), base: `/${base}/`.replace(/\/+/g, "/") });
}
