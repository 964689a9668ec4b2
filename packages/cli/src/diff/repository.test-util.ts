import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { tempFolder } from "../support/run-cli.test-util.js";

/** A repository on the branch main, whose first commit holds the files. */
export function tempRepository(files: Record<string, unknown>) {
  const folder = tempFolder(files);
  const identity = [
    "-c",
    "user.name=Test",
    "-c",
    "user.email=test@example.com",
    "-c",
    "commit.gpgsign=false",
  ];
  const git = (...args: string[]) =>
    execFileSync("git", [...identity, ...args], { cwd: folder, encoding: "utf8", stdio: "pipe" });
  const write = (path: string, content: unknown) => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(
      join(folder, path),
      typeof content === "string" ? content : JSON.stringify(content, null, 2),
    );
  };
  const commit = () => {
    git("add", ".");
    git("commit", "--quiet", "--message", "Change");
  };
  git("init", "--quiet", "--initial-branch=main", "--template=");
  commit();
  return { folder, git, write, commit };
}

export const cartWith = (...required: string[]) => ({
  $id: "https://example.com/schemas/cart.json",
  type: "object",
  description: "A cart.",
  properties: { id: { type: "string", description: "Its id." } },
  required,
});
