import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { DiagnosticError, displayPath, errorDiagnostic } from "@ucp/core";
import { type ContentFlags, writeContent } from "../site/content.js";
import { earlierSite, publish } from "../site/publish.js";
import { type DevServer, findVitePress, loadVitePress, type VitePress } from "../site/vitepress.js";
import { collect, createCommand, portNumber } from "../support/command.js";
import { CONFIG_FILE } from "../support/config.js";
import { type Context, EXIT, type RunCommand } from "../support/context.js";
import { watchAndRun } from "../support/watch.js";

type Flags = ContentFlags & { port: number; out?: string; base: string };

export const run: RunCommand = async (args, context) => {
  const flags = createCommand("site", context)
    .description("Serve the reference, search, changes and playground, or build them as static files.")
    .option("--source <dir>", "your own schemas; repeat it for each release, oldest first", collect)
    .option("--release <date>", "the shipped release to use")
    .option("--extension <path>", "a file or folder of extension schemas; may be repeated", collect)
    .option("--docs <dir>", `your own pages (default: docs, beside a ${CONFIG_FILE})`)
    .option("--title <text>", "the site's name")
    .option("--config <file>", `the settings file (default: ${CONFIG_FILE})`)
    .option("--port <number>", "the port to serve on", portNumber, 5173)
    .option("--out <dir>", "build static files into this folder instead")
    .option("--base <path>", "the path that the built site will be served under", "/")
    .parse(args, { from: "user" })
    .opts<Flags>();
  if (flags.out !== undefined) earlierSite(resolve(flags.out));
  const manifest = findVitePress();
  const root = realpathSync(mkdtempSync(join(tmpdir(), "ucpc-site-")));
  const cleanUp = (): void => rmSync(root, { recursive: true, force: true });
  const stop = (signal: NodeJS.Signals): void => {
    cleanUp();
    process.kill(process.pid, signal);
  };
  process.once("SIGINT", stop).once("SIGTERM", stop).once("exit", cleanUp);
  try {
    const vitepress = await loadVitePress(manifest, root);
    if (flags.out === undefined) return await serve(vitepress, root, flags, context);
    await writeContent(root, flags);
    await build(vitepress, root, flags.base);
    const count = publish(join(root, "built"), resolve(flags.out));
    context.stderr.write(`Built ${count} files in ${displayPath(resolve(flags.out))}.\n`);
    return EXIT.ok;
  } finally {
    process.off("SIGINT", stop).off("SIGTERM", stop).off("exit", cleanUp);
    cleanUp();
  }
};

async function build(vitepress: VitePress, root: string, base: string): Promise<void> {
  try {
    await vitepress.build(root, { outDir: join(root, "built"), base: `/${base}/`.replace(/\/+/g, "/") });
  } catch (cause) {
    const reason = (cause as Error).message.replaceAll(join(root, "pages/"), "").split("\n")[0];
    const remedy = "Correct that page. A missing image is the usual cause.";
    throw new DiagnosticError(errorDiagnostic("invalid-page", `VitePress stopped: ${reason}`, remedy));
  }
}

/** A change may alter the sidebar and the search index, so the server restarts, and open pages reload. */
function serve(vitepress: VitePress, root: string, flags: Flags, context: Context): Promise<never> {
  let server: DevServer | undefined;
  let { port } = flags;
  const refresh = async (alsoWatch: (paths: string[]) => void): Promise<void> => {
    await writeContent(root, flags, (paths) => alsoWatch(paths.map((path) => resolve(path))));
    await server?.close();
    server = await (await vitepress.createServer(root, { host: "127.0.0.1", port })).listen();
    const url = server.resolvedUrls?.local[0] ?? "";
    port = Number(new URL(url).port);
    context.stdout.write(`The reference is at ${url}\n`);
  };
  return watchAndRun([flags.config ?? CONFIG_FILE], root, refresh, context);
}
