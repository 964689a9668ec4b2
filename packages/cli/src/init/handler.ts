import type { OutputFile } from "@ucp/core";
import { jsonFile } from "@ucp/core";
import { handlerPage } from "./handler-page.js";
import { type Project, releaseUrl, schemaHeader } from "./project.js";

const ENVIRONMENT = {
  type: "string",
  description: "Whether real money moves.",
  enum: ["sandbox", "production"],
  $comment: "Closed, because a party must never guess whether a payment is real.",
};

/** A handler with a config for each of its three declarations, one instrument and its credential. */
export function handlerFiles(project: Project): OutputFile[] {
  const { name, stem, title, version } = project;
  const base = releaseUrl(project, "schemas/payment_handler.json");
  const declaration = (variant: string, description: string): object => ({
    description,
    allOf: [
      { $ref: `${base}#/$defs/${variant}_schema` },
      {
        type: "object",
        required: ["config"],
        properties: { config: { $ref: `#/$defs/${variant}_config`, description: "The handler's settings." } },
      },
    ],
  });
  const schema = {
    ...schemaHeader(project, `${stem}.json`),
    name,
    version,
    title,
    description: `The ${name} payment handler.`,
    $defs: {
      business_config: config("business", "The settings in a business's profile."),
      platform_config: config("platform", "The settings in a platform's profile."),
      response_config: config("business", "The settings for one checkout."),
      credential: credential(project),
      instrument: instrument(project),
      [name]: {
        payment_instrument: { $ref: "#/$defs/instrument", description: "Any instrument of this handler." },
        business_schema: declaration("business", "The handler's entry in a business's profile."),
        platform_schema: declaration("platform", "The handler's entry in a platform's profile."),
        response_schema: declaration("response", "The handler's entry in a checkout response."),
      },
    },
  };
  return [jsonFile(`schemas/${stem}.json`, schema), handlerPage(project)];
}

function config(party: string, description: string): object {
  return {
    description,
    type: "object",
    required: ["environment", `${party}_id`],
    properties: {
      environment: ENVIRONMENT,
      [`${party}_id`]: {
        type: "string",
        description: `The identity that the ${party} got when it registered.`,
      },
    },
  };
}

function credential(project: Project): object {
  return {
    description: "A token that is good for one checkout at one business.",
    allOf: [
      { $ref: releaseUrl(project, "token_credential.json") },
      {
        type: "object",
        required: ["expiry"],
        properties: {
          type: { const: `${project.stem}_token`, description: "Marks this handler's token." },
          expiry: { type: "string", format: "date-time", description: "When the token stops working." },
        },
      },
    ],
  };
}

function instrument(project: Project): object {
  return {
    description: "What the platform submits to pay.",
    allOf: [
      { $ref: releaseUrl(project, "payment_instrument.json") },
      {
        type: "object",
        required: ["credential"],
        properties: {
          type: { const: project.stem, description: "Marks this handler's instrument." },
          credential: {
            $ref: "#/$defs/credential",
            description: "Needed to complete the checkout.",
            ucp_request: { create: "optional", update: "optional", complete: "required" },
            ucp_response: "optional",
          },
        },
      },
    ],
  };
}
