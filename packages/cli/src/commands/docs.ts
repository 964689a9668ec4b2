import { type Command, InvalidArgumentError } from "commander";
import type { DocsFlags } from "../docs/input.js";
import { collect, createCommand } from "../support/command.js";
import { CONFIG_FILE } from "../support/config.js";
import { EXIT, type RunCommand } from "../support/context.js";

export const run: RunCommand = async (args, context) => {
  let status: number = EXIT.ok;
  const docs = createCommand("docs", context).description("Render macros in pages, or check their examples.");
  withInputs(docs.command("render"))
    .description("Expand the macros in Markdown pages.")
    .option("--out <dir>", "the folder to write", "build/docs")
    .option(
      "--mkdocs",
      "write a whole docs_dir, images and styles too (default: if mkdocs.yml is beside the pages)",
    )
    .option("--no-mkdocs", "write the pages alone")
    .option("--check", "write nothing, and exit with 1 if the output is stale")
    .option("--watch", "run again whenever a page or a schema changes")
    .action(async (pages: string[], flags: DocsFlags & { out: string }) => {
      status = await (await import("../docs/render.js")).render(pages, flags, context);
    });
  withInputs(docs.command("check"))
    .description("Validate the JSON examples in Markdown pages.")
    .option("--scaffolds <dir>", "valid payloads that examples with target= are written into")
    .action(async (pages: string[], flags: DocsFlags) => {
      status = await (await import("../docs/check.js")).check(pages, flags, context);
    });
  await docs.parseAsync(args, { from: "user" });
  return status;
};

function withInputs(command: Command): Command {
  return command
    .argument("<pages...>", "Markdown files, or folders of them")
    .option(
      "--source <dir>",
      "a folder of schemas (default: the UCP repository's own, or else the newest shipped release)",
    )
    .option("--release <date>", "the shipped release to use")
    .option("--extension <path>", "a file or folder of extension schemas; may be repeated", collect)
    .option("--ucp-version <text>", "the value of ucp_version (default: the schemas' release)", versionText)
    .option("--config <file>", `the settings file (default: ${CONFIG_FILE})`);
}

function versionText(text: string): string {
  if (/^[\w.+-]+$/.test(text)) return text;
  throw new InvalidArgumentError('Write a date such as 2026-04-08, or a word such as "draft".');
}
