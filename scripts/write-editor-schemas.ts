import { mkdirSync, writeFileSync } from "node:fs";
import { jsonFile, OUTPUT_MANIFEST, shippedReleases } from "@ucp/core";
import { profileSchema } from "../packages/cli/src/editor/profile.js";
import { schemaFileSchema } from "../packages/cli/src/editor/schema-file.js";

const profiles = shippedReleases().map((release) =>
  jsonFile(`profile-${release}.json`, profileSchema(release)),
);
mkdirSync("resolved/editor", { recursive: true });
const files = [jsonFile("schema-file.json", schemaFileSchema()), ...profiles];
// The manifest marks the folder as generated, so that lint passes over it.
const manifest = jsonFile(OUTPUT_MANIFEST, { version: 1, files: files.map(({ path }) => path) });
for (const { path, text } of [...files, manifest]) {
  writeFileSync(`resolved/editor/${path}`, text);
}
