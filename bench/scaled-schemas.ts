import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { listFiles } from "@ucp/core";

/** Writes `times` copies of a schema folder, each under a host and capability names of its own. */
export function writeScaledSchemas(source: string, times: number, out: string): void {
  for (const file of listFiles(source)) {
    const text = readFileSync(file, "utf8");
    for (let copy = 0; copy < times; copy++) {
      const vendor = `vendor${String.fromCharCode(97 + (copy % 26)).repeat(1 + Math.floor(copy / 26))}`;
      const target = join(out, vendor, relative(source, file));
      mkdirSync(dirname(target), { recursive: true });
      const renamed = text.replaceAll("https://ucp.dev/", `https://${vendor}.example/`);
      writeFileSync(target, renamed.replaceAll("dev.ucp.", `example.${vendor}.`));
    }
  }
}
