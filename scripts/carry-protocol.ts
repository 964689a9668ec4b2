// @ucp/validators installs with @ucp/types alone, so its build takes in the protocol modules that it imports.
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { ROOT } from "./workspace.js";

const carried = join("dist", "protocol");
rmSync(carried, { recursive: true, force: true });
cpSync(join(ROOT, "packages/protocol/dist"), carried, { recursive: true });

for (const path of readdirSync("dist", { recursive: true, encoding: "utf8" })) {
  if (!/\.[jt]s$/.test(path)) continue;
  const file = join("dist", path);
  const folder = relative(dirname(file), carried).replaceAll(sep, "/");
  const text = readFileSync(file, "utf8");
  writeFileSync(
    file,
    text.replace(/"@ucp\/protocol\/([^"]+)"/g, `"./${folder}/$1.js"`.replace("./../", "../")),
  );
}
