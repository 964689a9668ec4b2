// The peer: json-schema-to-typescript with its default options on each raw schema file.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { compile } from "json-schema-to-typescript";

const folder = process.argv[2];
for (const path of readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".json"))) {
  const file = join(folder, path);
  const schema = JSON.parse(readFileSync(file, "utf8"));
  // It throws on a few files. The time until then still counts, and downloads are off.
  await compile(schema, path, { cwd: dirname(file), $refOptions: { resolve: { http: false } } }).catch(
    () => {},
  );
}
