import { declaredName, jsonFile, type OutputFile } from "@ucp/core";
import { type Project, releaseUrl, schemaHeader } from "./project.js";
import { checkedExample, markdownFile } from "./text.js";

const CHECKOUT = "dev.ucp.shopping.checkout";

/** An extension that adds one object to a checkout, with a field for each party. */
export function extensionFiles(project: Project): OutputFile[] {
  const { name, stem, title, version, release } = project;
  const field = fieldName(project);
  const schema = {
    ...schemaHeader(project, `${stem}.json`),
    name,
    version,
    title,
    description: `Adds ${field} to a checkout.`,
    requires: { protocol: { min: release } },
    $defs: {
      details: {
        description: "What the platform asks for, and the business's answer.",
        type: "object",
        required: ["option", "accepted"],
        properties: {
          option: { type: "string", description: "The buyer's choice.", examples: ["standard"] },
          accepted: {
            type: "boolean",
            description: "The business will honor the choice.",
            ucp_request: "omit",
          },
        },
      },
      [CHECKOUT]: {
        description: `A checkout with ${field}.`,
        allOf: [
          { $ref: releaseUrl(project, "checkout.json") },
          {
            type: "object",
            properties: {
              [field]: {
                $ref: "#/$defs/details",
                description: "Settled before the checkout completes.",
                ucp_request: { create: "optional", update: "optional", complete: "omit" },
              },
            },
          },
        ],
      },
    },
  };
  const request = {
    // A create request of the January releases also names its currency, and the first one its payment.
    ...(release < "2026-04-08" && { currency: "USD", payment: {} }),
    line_items: [{ item: { id: "sku_1" }, quantity: 1 }],
    [field]: { option: "standard" },
  };
  return [
    jsonFile(`schemas/${stem}.json`, schema),
    markdownFile("docs/index.md", [
      `# ${title}`,
      `\`${name}\` extends \`${CHECKOUT}\` with \`${field}\`.`,
      "## Fields",
      `{{ extension_schema_fields('${stem}.json#/$defs/details', 'index') }}`,
      "## Create a checkout",
      checkedExample(`schema=${stem} def=${CHECKOUT} op=create direction=request`, request),
    ]),
  ];
}

/** The name's last segment, unless one of the release's capabilities or extensions already uses that word. */
function fieldName({ releaseSchemas, stem }: Project): string {
  const named = releaseSchemas.documents.filter((document) => declaredName(document) !== undefined);
  return named.some(({ text }) => text.includes(`"${stem}":`)) ? `${stem}_details` : stem;
}
