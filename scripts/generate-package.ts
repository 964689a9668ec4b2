// Fills a generated package by running `ucpc generate` for each release, each proposal and ACP, as a user would.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { shippedFolder, shippedReleases } from "@ucp/core";
// From source, because the built CLI includes the mock, which needs the packages that are generated here.
import { run } from "../packages/cli/src/commands/generate.js";

const proposalsFolder = join(shippedFolder(), "proposals");
const proposals = existsSync(proposalsFolder) ? readdirSync(proposalsFolder, { withFileTypes: true }) : [];
const inputs = [
  ...shippedReleases().map((release) => ({
    subpath: release,
    args: ["--release", release],
    isRelease: true,
  })),
  ...proposals
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => ({
      subpath: `proposals/${name}`,
      args: ["--extension", join(proposalsFolder, name)],
      isRelease: false,
    })),
  ...readdirSync(join(shippedFolder(), "acp")).map((version) => ({
    subpath: `acp/${version}`,
    args: ["--source", join(shippedFolder(), "acp", version)],
    isRelease: true,
  })),
];

const { stdin, stdout, stderr } = process;
const context = { program: "ucpc", stdin, stdout, stderr } as const;
const target = process.argv[2];
for (const { subpath, args, isRelease } of inputs) {
  const out = join(target === "schemas" ? "resolved" : "generated", subpath);
  const typesFrom = target === "validators" ? ["--types-from", `@ucp/types/${subpath}`] : [];
  const emit = target === "validators" && isRelease ? "validators,services" : `${target}`;
  process.exitCode ||= await run([...args, "--emit", emit, ...typesFrom, "--out", out], context);
}
