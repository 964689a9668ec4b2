import { toJsonPath } from "@ucp/protocol/json-path/format";
import { expect, test } from "vitest";
import { convert, createMapping } from "../src/index.js";
import { KINDS } from "../src/releases/kinds.js";
import { UPGRADES } from "./notes.test-util.js";

/** JSON with each value on one line where it fits. */
function print(value, indent = "", room = 96) {
  const flat = JSON.stringify(value, null, 1).replace(/\n */g, " ").replace(/\[ /g, "[").replace(/ \]/g, "]");
  if (typeof value !== "object" || indent.length + flat.length <= room) return flat;
  const isList = Array.isArray(value);
  const rows = Object.entries(value).map(([name, member]) => {
    const label = isList ? "" : `"${name}": `;
    return `${indent}  ${label}${print(member, `${indent}  `, 96 - label.length)}`;
  });
  return `${isList ? "[" : "{"}\n${rows.join(",\n")}\n${indent}${isList ? "]" : "}"}`;
}

const block = (value) => `\`\`\`json\n${print(value)}\n\`\`\``;
const list = (label, issues) =>
  issues.map(({ path, message }) => `- ${label} \`${toJsonPath(path)}\`: ${message}`).join("\n");

function section({ note }, upgrade) {
  const { operation, direction, older, newer, id } = note.example;
  const [from, to] = older ? [upgrade.from, upgrade.to] : [upgrade.to, upgrade.from];
  const result = convert(older ?? newer, { from, to, operation, direction, id });
  const what = operation === "profile" ? "a profile" : `the ${direction} of \`${operation}\``;
  return [
    `## ${note.title}`,
    note.change,
    `Part of ${what} in ${from}:`,
    block(older ?? newer),
    `Converted to ${to}:`,
    ...(result.ok
      ? [block(result.value), list("Loss at", result.losses)]
      : [list("Refused at", result.issues)]),
    note.limits,
  ];
}

test.each(UPGRADES)("the guide to $to is printed from its steps", async (upgrade) => {
  const { from, to, steps, exempt } = upgrade;
  const page = [
    `# Upgrading from ${from} to ${to}`,
    `What changed on the wire, with what [conversion](convert.md) does about it:`,
    `\`\`\`sh\nucpc convert checkout.json --to ${to}\n\`\`\``,
    `<!-- Printed from packages/convert/src/releases by \`npx vitest run packages/convert/test/guide -u\`. -->`,
    ...steps.flatMap((one) => section(one, upgrade)),
    "## Changes that need no conversion",
    exempt.map(({ reason }) => `- ${reason}`).join("\n"),
  ];
  await expect(`${page.filter(Boolean).join("\n\n")}\n`).toMatchFileSnapshot(
    `../../../docs/implement/upgrade-${to}.md`,
  );
});

test.each(UPGRADES.flatMap(({ steps, from, to }) => steps.map((one) => [one.step.name, one, from, to])))(
  "the example of %s shows that step at work",
  (_, { step, note }, from, to) => {
    const { operation, direction, older, newer, id } = note.example;
    const subject = { kind: KINDS.get(operation) ?? operation, operation, direction, id };
    const { forward, backward } = createMapping([step]);
    const result = older
      ? forward(older, { ...subject, from, to })
      : backward(newer, { ...subject, from: to, to: from });
    expect(result.value).not.toEqual(older ?? newer);
  },
);
