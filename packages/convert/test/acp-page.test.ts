import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { ADDRESS_MEMBERS } from "../src/acp/addresses.js";
import { STEPS } from "../src/acp/index.js";
import { ERROR_CODES } from "../src/acp/messages.js";
import { PLACES } from "../src/acp/paths.js";
import { LINK_TYPES, STATUSES } from "../src/acp/session.js";

const folder = new URL("../src/acp/", import.meta.url);
const modules = await Promise.all(readdirSync(folder).map((file) => import(new URL(file, folder).href)));

/** The note of `step` is `note`, and that of `links` is `linksNote`. */
function rowOf(step) {
  const [note] = modules.flatMap((module) =>
    Object.keys(module).flatMap((name) =>
      module[name] === step ? module[name === "step" ? "note" : `${name}Note`] : [],
    ),
  );
  return `| \`${step.name}\` | ${note.maps} | ${note.lossy ?? ""} | ${note.cannot ?? ""} |`;
}

function pairsOf(pairs) {
  const code = (word) => `\`${word}\``;
  const kept = pairs.filter(([ucp, acp]) => ucp === acp).map(([word]) => code(word));
  const rows = pairs.filter(([ucp, acp]) => ucp !== acp).map((pair) => `| ${pair.map(code).join(" | ")} |`);
  return ["| UCP | ACP |", "| --- | --- |", ...rows, `| ${kept.join(", ")} | The same |`].join("\n");
}

test("the page on the mapping is printed from the steps", async () => {
  await expect(`<!-- Printed from packages/convert/src/acp by \`npx vitest run acp-page -u\`. -->

# How ACP maps to UCP

[\`@ucp/server/acp\`](acp.md) takes ACP 2026-04-17's requests to UCP 2026-08-25, and checkouts and orders back. For
example, \`{ "id": "tea", "quantity": 2 }\` reaches a handler as \`{ "item": { "id": "tea" }, "quantity": 2 }\`.

The [rules on loss](convert.md#losses-and-refusals) are those of any conversion. What is lossy is reported in
\`exchange.losses\`, with the step's name as its code. What cannot be mapped is refused with 400.

| Step | Maps | Lossy | Cannot |
| --- | --- | --- | --- |
${STEPS.map(rowOf).join("\n")}

## Statuses

${pairsOf(Object.entries(STATUSES))}

## Addresses

${pairsOf(Object.entries(ADDRESS_MEMBERS))}

## Error codes

${pairsOf(Object.entries(ERROR_CODES))}

## Paths

A message about any other place names the nearest one above it. An address's members are renamed as above.

${pairsOf(PLACES)}

## Links

${pairsOf(Object.entries(LINK_TYPES))}
`).toMatchFileSnapshot("../../../docs/implement/acp-mapping.md");
});
