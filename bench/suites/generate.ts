import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { newestRelease, releaseFolder } from "@ucp/core";
import {
  type Figure,
  peakMegabytes,
  ratio,
  type Suite,
  scratchFolder,
  timeProcesses,
  UCPC,
} from "../measure.js";
import { writeScaledSchemas } from "../scaled-schemas.js";

const PEER = fileURLToPath(new URL("../generate/raw-json-schema-to-typescript.js", import.meta.url));

export const run: Suite = async () => {
  const scratch = scratchFolder();
  const generate = (name: string, ...input: string[]): string[] => [
    ...[UCPC, "generate", ...input],
    ...["--emit", "types,validators,docs", "--out", join(scratch, `out-${name}`)],
  ];
  const figures = ["2026-04-08", newestRelease()].flatMap((release): Figure[] => {
    const command = generate(release, "--release", release);
    const [ours = 0, peer = 0] = timeProcesses([command, [PEER, join(releaseFolder(release), "schemas")]], 5);
    return [
      {
        name: `Generate ${release}`,
        ...ratio(ours, peer),
        unit: "× json-schema-to-typescript",
        atMost: 2,
      },
      { name: `Generate ${release}, peak memory`, value: peakMegabytes(command), unit: "MB", atMost: 500 },
    ];
  });
  const scaled = [1, 10].map((times) => {
    writeScaledSchemas(releaseFolder(newestRelease()), times, join(scratch, `x${times}`));
    return generate(`x${times}`, "--source", join(scratch, `x${times}`));
  });
  const [one = 0, ten = 0] = timeProcesses(scaled, 3);
  return [...figures, { name: "Ten times the schemas", ...ratio(ten, one), unit: "× the time", atMost: 12 }];
};
