import { readdirSync } from "node:fs";
import type { Figure, Suite } from "./measure.js";

function verdict({ value, atMost, atLeast }: Figure): string {
  if (atMost !== undefined) return `${value <= atMost ? "meets" : "MISSES"} ≤ ${atMost}`;
  if (atLeast !== undefined) return `${value >= atLeast ? "meets" : "MISSES"} ≥ ${atLeast}`;
  return "";
}

const suites = readdirSync(new URL("suites", import.meta.url)).map((file) => file.replace(/\.ts$/, ""));
const asked = process.argv.slice(2);
const unknown = asked.filter((name) => !suites.includes(name));
if (unknown.length > 0) {
  console.error(`No suite is named ${unknown.join(", ")}. Choose from ${suites.join(", ")}.`);
  process.exit(2);
}

for (const name of asked.length > 0 ? asked : suites) {
  const { run }: { run: Suite } = await import(`./suites/${name}.js`);
  console.log(`\n## ${name}\n\n| Measure | Result | Target | Detail |\n| --- | --- | --- | --- |`);
  for (const figure of await run()) {
    const result = `${Number(figure.value.toPrecision(3))} ${figure.unit}`;
    console.log(`| ${figure.name} | ${result} | ${verdict(figure)} | ${figure.detail ?? ""} |`);
  }
}
