import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { newestRelease, releaseFolder } from "@ucp/core";
import { type Figure, peakMegabytes, type Suite, timeProcesses, UCPC } from "../measure.js";
import { writeScaledSchemas } from "../scaled-schemas.js";

const PEER = fileURLToPath(new URL("../generate/raw-json-schema-to-typescript.js", import.meta.url));

export const run: Suite = async () => {
  const scratch = mkdtempSync(join(tmpdir(), "ucp-bench-"));
  const generate = (name: string, ...input: string[]): string[] => [
    ...[UCPC, "generate", ...input],
    ...["--emit", "types,validators,docs", "--out", join(scratch, `out-${name}`)],
  ];
  try {
    const figures = ["2026-04-08", newestRelease()].flatMap((release): Figure[] => {
      const command = generate(release, "--release", release);
      const [ours = 0, peer = 0] = timeProcesses(
        [command, [PEER, join(releaseFolder(release), "schemas")]],
        5,
      );
      const detail = `${Math.round(ours)} ms against ${Math.round(peer)} ms`;
      return [
        {
          name: `Generate ${release}`,
          value: ours / peer,
          unit: "× json-schema-to-typescript",
          atMost: 2,
          detail,
        },
        { name: `Generate ${release}, peak memory`, value: peakMegabytes(command), unit: "MB", atMost: 500 },
      ];
    });
    const scaled = [1, 10].map((times) => {
      writeScaledSchemas(releaseFolder(newestRelease()), times, join(scratch, `x${times}`));
      return generate(`x${times}`, "--source", join(scratch, `x${times}`));
    });
    const [one = 0, ten = 0] = timeProcesses(scaled, 3);
    const detail = `${Math.round(ten)} ms against ${Math.round(one)} ms`;
    return [
      ...figures,
      { name: "Ten times the schemas", value: ten / one, unit: "× the time", atMost: 12, detail },
    ];
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
};
