import type { OutputFile } from "@ucp/core";
import { type Project, schemaHeader } from "./project.js";
import { checkedExample, markdownFile } from "./text.js";

/** The handler's specification, with a section for each participant. */
export function handlerPage(project: Project): OutputFile {
  const { name, stem, title, version } = project;
  const table = (definition: string): string =>
    `{{ extension_schema_fields('${stem}.json#/$defs/${definition}', 'index') }}`;
  const declaration = (party: string): string =>
    checkedExample(`schema=${stem} def=${name}/${party}_schema`, {
      id: `${stem}_1`,
      version,
      spec: schemaHeader(project, "").$id,
      schema: schemaHeader(project, `${stem}.json`).$id,
      config: { environment: "sandbox", [`${party}_id`]: `${party}_1` },
    });
  return markdownFile("docs/index.md", [
    `# ${title}`,
    `\`${name}\`, version ${version}, lets a platform pay a business with a short-lived token.`,
    "## For businesses",
    `Register to get a \`business_id\`, and list this entry under \`${name}\` in your profile's \`payment_handlers\`.`,
    declaration("business"),
    "### Business config",
    table("business_config"),
    "### Response config",
    table("response_config"),
    "## For platforms",
    "Register to get a `platform_id`, and list this entry in your own profile.",
    declaration("platform"),
    "### Platform config",
    table("platform_config"),
    "## Paying",
    "The platform gets a token, and completes the checkout with this in `payment.instruments`.",
    checkedExample(`schema=${stem} def=instrument op=complete direction=request`, {
      id: "instrument_1",
      handler_id: `${stem}_1`,
      type: stem,
      credential: { type: `${stem}_token`, token: "tok_1", expiry: `${version}T23:59:59Z` },
    }),
    "### Instrument",
    table("instrument"),
    "### Credential",
    table("credential"),
    "## Security",
    "Bind each token to one checkout and one business, and verify both before charging. A retried request gets the first result, and is never charged again.",
  ]);
}
