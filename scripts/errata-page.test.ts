import { ERRATA } from "@ucp/protocol/errata/errata";
import { RELEASES } from "@ucp/protocol/versions/releases";
import { expect, test } from "vitest";

function tableOf(applies, protocol) {
  const rows = ERRATA.filter((erratum) => erratum.applies === applies && erratum.protocol === protocol).map(
    ({ id, releases, published, prose, page }) =>
      `| \`${id}\` | ${releases.length === RELEASES.length ? "All" : releases.join(", ")} | ${published} | ${prose} | \`${page}\` |`,
  );
  return [
    "| Erratum | Releases | As published | The prose | Page |",
    "| --- | --- | --- | --- | --- |",
    ...rows,
  ].join("\n");
}

const PAGE = `<!-- Printed from packages/protocol/src/errata by \`npx vitest run scripts/errata-page -u\`. -->

# Errata

In a few places, UCP's published schemas and service documents contradict its specification. Validators keep the
published verdict until you turn the errata on, and a refusal that an erratum would lift names it.

\`\`\`ts
import { UcpRuntime } from "@ucp/core/runtime";
import { checkoutResponse, fulfillment, withOptions } from "@ucp/validators/2026-04-08";
import { rest } from "@ucp/validators/2026-04-08/services";

export const checkout = withOptions(checkoutResponse.with(fulfillment), { errata: true });
export const shop = rest.withOptions({ errata: true }); // and likewise mcp and embedded
export const runtime = new UcpRuntime({ errata: true });
\`\`\`

The command is \`ucpc validate --errata\`. Types, resolved schemas and a validator's JSON Schema stay as published.
Pages are named as in the specification's newest layout, and January's releases are read in the light of them.

## With the option

${tableOf("option")}

## Always

\`rest\` and \`mcp\` apply these without being asked. See [transports](transports.md).

${tableOf("always")}

## ACP

These are in [the Agentic Commerce Protocol](acp.md), and their pages are files of its repository. The option applies
the first table, to our schemas and to ACP's own. \`@ucp/server/acp\` follows both.

${tableOf("option", "acp")}

${tableOf("always", "acp")}
`;

test("the errata page is printed from the data", async () => {
  await expect(PAGE).toMatchFileSnapshot("../docs/implement/errata.md");
});
