// Fails when schemas/ differs from the base commit and no new changeset has a large enough bump.
import { existsSync, readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { DiagnosticError, formatDiagnostic, getMember, isObject, loadSchemas, parseText } from "@ucp/core";
import { BUMPS, type Bump, diffSchemas, formatDiff } from "@ucp/diff";
import { GitTree, git, gitFault } from "../packages/cli/src/diff/git-tree.js";
import { openTree } from "../packages/cli/src/diff/operand.js";

const PACKAGE = "@ucp/schemas";
/** Each release is a schema set of its own, and so is each proposal and each version of ACP. */
const SCHEMA_SET = /^schemas\/(?:proposals\/|acp\/)?[^/]+(?=\/.*\.(?:json|ya?ml)$)/;

function gitLines(...args: string[]): string[] {
  return (
    git(process.cwd(), args)
      ?.toString()
      .split(/[\0\n]/)
      .filter(Boolean) ?? []
  );
}

/** Where this branch left its base. On the base itself that is HEAD, so uncommitted edits are checked. */
function findBase(named: string | undefined): string | undefined {
  const forkFrom = (ref: string): string[] => gitLines("merge-base", "--end-of-options", ref, "HEAD");
  if (!named) return ["origin/main", "main", "HEAD"].flatMap(forkFrom)[0];
  const [base] = [`origin/${named}`, named].flatMap(forkFrom);
  if (base) return base;
  throw gitFault(
    `The base "${named}" does not exist, or shares no commit with HEAD.`,
    "Fetch it with its history.",
  );
}

function changedSince(base: string, folder: string): string[] {
  return [
    ...gitLines("diff", "--name-only", "--no-renames", "--relative", "-z", base, "--", folder),
    ...gitLines("ls-files", "--others", "--exclude-standard", "-z", "--", folder),
  ];
}

function bumpNeededBy(folder: string, tree: GitTree): Bump {
  const [was, is] = [tree.locate(`./${folder}`) !== undefined, existsSync(folder)];
  if (!was || !is) {
    console.log(`${folder} is ${is ? "new" : "removed"}.`);
    return is ? "minor" : "major";
  }
  const before = openTree(tree, `./${folder}`);
  try {
    const diff = diffSchemas(before.set, loadSchemas({ source: folder }));
    console.log(`${folder}:\n${formatDiff(diff, "text", { nameOf: before.nameOf })}`);
    return diff.bump;
  } finally {
    before.close();
  }
}

function bumpOfferedBy(file: string): Bump {
  const [, head = ""] = /^\s*---(.*?)\n\s*---/s.exec(readFileSync(file, "utf8")) ?? [];
  const parsed = parseText(`${file}.yaml`, head);
  const bump = parsed.ok && isObject(parsed.value) ? getMember(parsed.value, PACKAGE) : undefined;
  return BUMPS.find((known) => known === bump) ?? "none";
}

function greatest(bumps: readonly Bump[]): Bump {
  return BUMPS.findLast((bump) => bumps.includes(bump)) ?? "none";
}

function check(named: string | undefined): boolean {
  const base = findBase(named);
  if (base === undefined) {
    console.log("Skipped: there is no commit to compare schemas/ with.");
    return true;
  }
  const tree = new GitTree(base.slice(0, 12));
  const folders = new Set(changedSince(base, "schemas").flatMap((file) => SCHEMA_SET.exec(file) ?? []));
  const needed = greatest([...folders].map((folder) => bumpNeededBy(folder, tree)));
  const changesets = changedSince(base, ".changeset").filter(
    (file) => file.endsWith(".md") && existsSync(file),
  );
  const offered = greatest(changesets.map(bumpOfferedBy));
  if (BUMPS.indexOf(offered) >= BUMPS.indexOf(needed)) {
    console.log(
      `Since ${tree.ref}, schemas/ ${needed === "none" ? "needs no changeset" : `needs a ${needed} bump and has it`}.`,
    );
    return true;
  }
  const found = offered === "none" ? "no new changeset names it" : `its changeset says ${offered}`;
  console.error(`${PACKAGE} needs a ${needed} bump, but ${found}. Run "npx changeset" and choose ${needed}.`);
  return false;
}

try {
  const { values } = parseArgs({ options: { base: { type: "string" } } });
  // biome-ignore lint/suspicious/noUndeclaredEnvVars: turbo does not run this script
  process.exitCode = check(values.base ?? process.env.GITHUB_BASE_REF) ? 0 : 1;
} catch (thrown) {
  console.error(
    thrown instanceof DiagnosticError ? thrown.diagnostics.map(formatDiagnostic).join("\n") : String(thrown),
  );
  process.exitCode = 2;
}
