// The last step of a package's build. It lets Jest, CommonJS and node10 resolution load the package.
import { readFileSync, writeFileSync } from "node:fs";
import { withCommonJs } from "./manifest.js";
import { writeMirror } from "./mirror.js";

const manifest = JSON.parse(readFileSync("package.json", "utf8"));
await writeMirror(".", manifest);

const wanted = withCommonJs(manifest);
if (JSON.stringify(wanted) !== JSON.stringify(manifest))
  writeFileSync("package.json", `${JSON.stringify(wanted, null, 2)}\n`);
