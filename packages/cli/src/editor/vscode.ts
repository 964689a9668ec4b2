import { DRAFT_2020_12, jsonFile, type OutputFile } from "@ucp/core";
import { profileSchema } from "./profile.js";
import { schemaFileSchema } from "./schema-file.js";

const PROFILE_SCHEMA = ".vscode/ucp-profile.schema.json";

export function vscodeFiles(release: string): OutputFile[] {
  const settings = {
    "files.associations": { "**/.well-known/ucp": "json" },
    "json.schemas": [
      { fileMatch: ["**/.well-known/ucp", "*profile.json"], url: `./${PROFILE_SCHEMA}` },
      // A file's own `$schema` outranks `fileMatch`, so ours has to stand in for the draft that the files name.
      { fileMatch: ["/schemas/**/*.json"], url: DRAFT_2020_12, schema: schemaFileSchema() },
    ],
  };
  return [jsonFile(".vscode/settings.json", settings), jsonFile(PROFILE_SCHEMA, profileSchema(release))];
}
