// Writes down what the built checkout promises: npx tsx compat/record.ts RELEASE
// compat/RELEASE/project must exist, with the command lines to record in commands.txt.
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { documentationPages, publishedPackages, ROOT } from "../scripts/workspace.js";
import { flagsIn, jsonIn, runIn } from "./commands.js";

const folder = join(ROOT, "compat", process.argv[2] ?? "");
const project = join(folder, "project");
const save = (name: string, value: unknown): void =>
  writeFileSync(join(folder, name), `${JSON.stringify(value, null, 1)}\n`);

const samples = documentationPages().flatMap((page) =>
  [...readFileSync(page, "utf8").matchAll(/^(`{3,})(.*)\n[\s\S]*?^\1$/gm)]
    .filter(([, , info]) => info === "ts" || info === "sh run")
    .map(([block]) => `From ${relative(ROOT, page)}:\n\n${block}\n`),
);
writeFileSync(join(folder, "samples.md"), samples.join("\n"));

const exported: Record<string, { values: string; types: string }> = {};
for (const list of publishedPackages().map((one) => join(one.folder, "exports.txt"))) {
  for (const entry of existsSync(list) ? readFileSync(list, "utf8").split("\n\n") : []) {
    const [specifier = "", ...names] = entry.trim().split(/\s+/);
    const module = await import(specifier).catch(() => undefined);
    if (!module) console.warn(`${specifier} does not load, so no program relies on it.`);
    const types = names.filter((name) => !name.startsWith("*") && !(name in (module ?? {})));
    if (module) exported[specifier] = { values: Object.keys(module).join(" "), types: types.join(" ") };
  }
}
save("exports.json", exported);

const flags: Record<string, string> = {};
const commands = new Set(["ucpc", "ucp-schema"]);
for (const command of commands) {
  const help = runIn(project, `${command} --help`).stdout;
  const listed = help.split(/^Commands:|^Usage: \S+ <command>.*/m)[1] ?? "";
  for (const [, name] of listed.matchAll(/^ {2}(?!help)([a-z]+)/gm)) commands.add(`${command} ${name}`);
  if (flagsIn(help).length > 0) flags[command] = flagsIn(help).join(", ");
}
save("flags.json", flags);

runIn(project, "ucpc generate", (copy) =>
  cpSync(join(copy, "out"), join(project, "out"), { recursive: true }),
);
const commandLines = readFileSync(join(project, "commands.txt"), "utf8").trim().split("\n");
save(
  "outputs.json",
  commandLines.map((command) => {
    const { status, stdout } = runIn(project, command);
    return { command, status, output: jsonIn(stdout) };
  }),
);
