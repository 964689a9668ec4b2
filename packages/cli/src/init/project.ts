import { DiagnosticError, errorDiagnostic, loadSchemas, type SchemaSet } from "@ucp/core";
import { isOfficial } from "@ucp/protocol/declarations/authority";

export type Kind = "extension" | "handler";

/** What the templates are filled from. Every name in it is safe in a path, a URL, JSON and Markdown. */
export interface Project {
  readonly kind: Kind;
  /** `com.example.shopping.gift_wrap` */
  readonly name: string;
  /** `gift_wrap` */
  readonly stem: string;
  /** `Gift wrap` */
  readonly title: string;
  readonly domain: string;
  readonly version: string;
  readonly release: string;
  readonly releaseSchemas: SchemaSet;
}

const NAME = /^[a-z][a-z0-9-]*(?<!-)(?:\.[a-z0-9][a-z0-9_-]*(?<!-))+$/;
const HOST = /^(?:[a-z0-9][a-z0-9-]*(?<!-)\.)+[a-z][a-z0-9-]*(?<!-)$/;
// Under a country code these are public suffixes, as in co.uk, and no one's own domain.
const COUNTRY_SUFFIX = /^[a-z]{2}\.(?:ac|co|com|edu|gov|ne|net|or|org)\./;
const PLACEHOLDER = { extension: "com.example.shopping", handler: "com.example" };

export function projectFor(
  kind: Kind,
  given: string,
  options: { release: string; domain?: string },
): Project {
  const { release } = options;
  const name = given.includes(".") ? given : `${PLACEHOLDER[kind]}.${given.replaceAll("-", "_")}`;
  const example = `${PLACEHOLDER[kind]}.${kind === "extension" ? "gift_wrap" : "wallet"}`;
  if (!NAME.test(name)) {
    refuse(
      `"${given}" is not a reverse-domain name.`,
      `Use lowercase labels under your own domain, such as ${example}.`,
    );
  }
  if (isOfficial(name)) {
    refuse("Names under dev.ucp are reserved for UCP itself.", `Use your own domain, as in ${example}.`);
  }
  const labels = name.split(".");
  const authority = labels.slice(0, COUNTRY_SUFFIX.test(name) ? 3 : 2);
  const domain = options.domain ?? authority.reverse().join(".");
  if (!HOST.test(domain) || !`${name}.`.startsWith(`${domain.split(".").reverse().join(".")}.`)) {
    refuse(
      `A schema named ${name} cannot be served from "${domain}".`,
      "Start the name with the labels of a host that you own, in reverse, as com.example is for example.com.",
    );
  }
  const stem = (labels.at(-1) ?? "").replaceAll("-", "_");
  const words = stem.split("_").filter(Boolean).join(" ");
  const title = words.charAt(0).toUpperCase() + words.slice(1);
  const version = new Date().toISOString().slice(0, 10);
  return { kind, name, stem, title, domain, version, release, releaseSchemas: loadSchemas({ release }) };
}

/** The published URL of one of the release's schemas. Releases keep the same file in different folders. */
export function releaseUrl({ releaseSchemas, release, kind }: Project, file: string): string {
  const document = releaseSchemas.documents.find(({ path }) => `/${path}`.endsWith(`/${file}`));
  if (document) return `https://ucp.dev/${release}/${document.path}`;
  const message = `Release ${release} has no ${file}, which the ${kind} builds on.`;
  throw new DiagnosticError(
    errorDiagnostic("unsupported-release", message, "Choose a later one with --release."),
  );
}

/** The members with which each of the project's schemas starts. */
export function schemaHeader({ domain, stem }: Project, path: string): { $schema: string; $id: string } {
  return {
    $schema: "https://json-schema.org/draft/2020-12/schema",
    $id: `https://${domain}/ucp/${stem}/${path}`,
  };
}

function refuse(message: string, remedy: string): never {
  throw new DiagnosticError(errorDiagnostic("invalid-name", message, remedy));
}
