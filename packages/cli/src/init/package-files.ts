import type { OutputFile } from "@ucp/core";
import { jsonFile } from "@ucp/core";
import { CONFIG_FILE } from "../support/config.js";
import { type Project, schemaHeader } from "./project.js";
import { fenced, markdownFile } from "./text.js";

const SCRIPTS = {
  lint: "ucpc lint schemas",
  generate: "ucpc generate",
  "docs:check": "ucpc docs check docs --source schemas",
  "docs:render": "ucpc docs render docs --source schemas --out site",
};

/** The files that an extension and a handler have in common. */
export function packageFiles(project: Project): OutputFile[] {
  const { kind, name, stem, title, release } = project;
  const manifest = {
    name: `ucp-${kind}-${stem.replaceAll("_", "-")}`,
    version: "0.1.0",
    private: true,
    type: "module",
    scripts: { ...SCRIPTS, test: "npm run lint && npm run docs:check" },
  };
  return [
    jsonFile("package.json", manifest),
    jsonFile(CONFIG_FILE, { release, extensions: ["schemas"], out: "generated" }),
    { path: ".gitignore", text: "node_modules/\ngenerated/\nsite/\n" },
    markdownFile("README.md", [
      `# ${title}`,
      `\`${name}\` is a UCP ${kind === "handler" ? "payment handler" : kind} for release ${release}. Edit \`schemas/\` and \`docs/\`, and run these here, with \`ucpc\` on your PATH:`,
      fenced("sh", Object.values(SCRIPTS).join("\n")),
      "They find mistakes in the schemas, write types and validators to `generated/`, validate the page's examples, and write the page with its tables to `site/`.",
      `Serve \`schemas/\` at \`${schemaHeader(project, "").$id}\`. A platform rejects a schema from a host that does not own its name.`,
    ]),
  ];
}
