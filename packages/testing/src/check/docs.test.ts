import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { FAULTS } from "../mock/faults/index.js";
import { CHECKS } from "./checks/index.js";

const PAGE = fileURLToPath(new URL("../../../../docs/test/check.md", import.meta.url));

test("the page's table is printed from the checks", async () => {
  const rows = CHECKS.map(({ id, level, rule }) => {
    const fault = FAULTS.find(({ check }) => check === id);
    return `| \`${id}\` | ${level.toUpperCase()} | ${rule} | ${fault ? `\`${fault.name}\`` : ""} |`;
  });
  const [prose] = readFileSync(PAGE, "utf8").split("| Id |");
  const table = ["| Id | Level | Rule | Fault of the mock |", "| --- | --- | --- | --- |", ...rows];
  await expect(`${prose}${table.join("\n")}\n`).toMatchFileSnapshot(PAGE);
});
