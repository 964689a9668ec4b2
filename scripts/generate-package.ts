// Fills a generated package by running `ucpc generate` for each release and proposal, as a user would.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { main } from "@ucp/cli";
import { shippedFolder, shippedReleases } from "@ucp/core";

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
];

const target = process.argv[2];
for (const { subpath, args, isRelease } of inputs) {
  const out = join(target === "schemas" ? "resolved" : "generated", subpath);
  const typesFrom = target === "validators" ? ["--types-from", `@ucp/types/${subpath}`] : [];
  const emit = target === "validators" && isRelease ? "validators,services" : `${target}`;
  process.exitCode ||= await main(["generate", ...args, "--emit", emit, ...typesFrom, "--out", out]);
}
