import { mkdirSync, writeFileSync } from "node:fs";
import { jsonFile, shippedReleases } from "@ucp/core";
import { profileSchema } from "../packages/cli/src/editor/profile.js";
import { schemaFileSchema } from "../packages/cli/src/editor/schema-file.js";

const profiles = shippedReleases().map((release) =>
  jsonFile(`profile-${release}.json`, profileSchema(release)),
);
mkdirSync("resolved/editor", { recursive: true });
for (const { path, text } of [jsonFile("schema-file.json", schemaFileSchema()), ...profiles]) {
  writeFileSync(`resolved/editor/${path}`, text);
}
