import { displayPath, newestRelease } from "@ucp/core";
import { Argument } from "commander";
import { vscodeFiles } from "../editor/vscode.js";
import { extensionFiles } from "../init/extension.js";
import { handlerFiles } from "../init/handler.js";
import { packageFiles } from "../init/package-files.js";
import { type Kind, projectFor } from "../init/project.js";
import { writeNewFiles } from "../init/write-new-files.js";
import { createCommand } from "../support/command.js";
import { EXIT, type RunCommand } from "../support/context.js";

export const run: RunCommand = async (args, context) => {
  const command = createCommand("init", context)
    .description("Write a small package for an extension or a payment handler. No file is overwritten.")
    .addArgument(new Argument("<kind>").choices(["extension", "handler"]))
    .argument("<name>", "a reverse-domain name, such as com.example.shopping.gift_wrap")
    .option("--out <dir>", "the folder to write (default: the name's last segment)")
    .option("--release <date>", "the release to build on", newestRelease())
    .option("--domain <host>", "the host that will serve the schema (default: read from the name)")
    .parse(args, { from: "user" });
  const [kind, name] = command.args as [Kind, string];
  const flags = command.opts<{ out?: string; release: string; domain?: string }>();
  const project = projectFor(kind, name, flags);
  const files = [
    ...packageFiles(project),
    ...vscodeFiles(project.release),
    ...(kind === "extension" ? extensionFiles : handlerFiles)(project),
  ];
  const folder = flags.out ?? project.stem;
  writeNewFiles(folder, files);
  context.stderr.write(
    `Wrote ${files.length} files for ${project.name} in ${displayPath(folder)}. Its README.md has the next steps.\n`,
  );
  return EXIT.ok;
};
