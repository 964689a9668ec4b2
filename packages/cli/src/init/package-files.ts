import type { OutputFile } from "@ucp/core";
import { jsonFile } from "@ucp/core";
import { CONFIG_FILE } from "../support/config.js";
import { type Project, schemaHeader } from "./project.js";
import { fenced, markdownFile } from "./text.js";

const PEERS = ["@ucp/types", "@ucp/validators"];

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
    sideEffects: false,
    exports: { ".": "./generated/validators/index.js", "./types": { types: "./generated/types/index.d.ts" } },
    files: ["generated", "schemas"],
    // Optional, so that npm does not look for them on a registry.
    peerDependencies: Object.fromEntries(PEERS.map((peer) => [peer, "*"])),
    peerDependenciesMeta: Object.fromEntries(PEERS.map((peer) => [peer, { optional: true }])),
    scripts: { ...SCRIPTS, test: "npm run lint && npm run docs:check" },
  };
  return [
    jsonFile("package.json", manifest),
    jsonFile(CONFIG_FILE, { release, extensions: ["schemas"], extensionOnly: true, out: "generated" }),
    { path: ".gitignore", text: "node_modules/\ngenerated/\nsite/\n" },
    markdownFile("README.md", [
      `# ${title}`,
      `\`${name}\` is a UCP ${kind === "handler" ? "payment handler" : kind} for release ${release}. Edit \`schemas/\` and \`docs/\`, and run these here, with \`ucpc\` on your PATH:`,
      fenced("sh", Object.values(SCRIPTS).join("\n")),
      "They find mistakes in the schemas, write types and validators to `generated/`, validate the page's examples, and write the page with its tables to `site/`.",
      "`generated/` holds only what this package adds, and imports the rest from `@ucp/types` and `@ucp/validators`, so install those beside it. To publish it, remove `private` from `package.json`. `ucpc site` serves its reference.",
      `Serve \`schemas/\` at \`${schemaHeader(project, "").$id}\`. A platform rejects a schema from a host that does not own its name.`,
    ]),
  ];
}
