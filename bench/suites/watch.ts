import { spawn } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { isDeepStrictEqual } from "node:util";
import { newestRelease } from "@ucp/core";
import { median, ratio, type Suite, scratchFolder, timeProcesses, UCPC } from "../measure.js";

const SAVES = 7;

/** Each save adds a field. */
function extensionAfter(saves: number): string {
  const fields = Array.from({ length: saves + 1 }, (_, index) => [`gift_note_${index}`, { type: "string" }]);
  const checkout = { $ref: "https://ucp.dev/schemas/shopping/checkout.json" };
  return JSON.stringify({
    $id: "https://example.com/schemas/gift_wrap.json",
    name: "com.example.gift_wrap",
    version: newestRelease(),
    $defs: {
      "dev.ucp.shopping.checkout": { allOf: [checkout, { properties: Object.fromEntries(fields) }] },
    },
  });
}

function contentsOf(folder: string): Map<string, Buffer> {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" });
  const files = paths.filter((path) => statSync(join(folder, path)).isFile());
  return new Map(files.map((path) => [path, readFileSync(join(folder, path))]));
}

export const run: Suite = async () => {
  const scratch = scratchFolder();
  mkdirSync(join(scratch, "schemas"));
  const file = join(scratch, "schemas/gift_wrap.json");
  const generate = (out: string): string[] => [
    UCPC,
    "generate",
    "--extension",
    file,
    "--out",
    join(scratch, out),
  ];
  writeFileSync(file, extensionAfter(0));
  const watcher = spawn(process.execPath, [...generate("watched"), "--watch"]);
  const lines = createInterface(watcher.stderr)[Symbol.asyncIterator]();
  const nextOutput = async (): Promise<void> => {
    const { value } = await lines.next();
    if (!value?.startsWith("Generated")) throw new Error(`The watch failed: ${value}`);
    await lines.next();
  };
  const warm: number[] = [];
  const cold: number[] = [];
  try {
    await nextOutput();
    for (let save = 1; save <= SAVES; save++) {
      const start = performance.now();
      writeFileSync(file, extensionAfter(save));
      await nextOutput();
      warm.push(performance.now() - start);
      cold.push(...timeProcesses([generate("cold")], 1));
      if (!isDeepStrictEqual(contentsOf(join(scratch, "watched")), contentsOf(join(scratch, "cold"))))
        throw new Error("The watch wrote other files than a cold run");
    }
  } finally {
    watcher.kill();
  }
  const name = "generate --watch, from saving an extension to new output";
  return [{ name, ...ratio(median(warm), median(cold)), unit: "× a cold run", atMost: 0.3 }];
};
