import { childOf, getMember, isObject, type JsonObject, rootOf, type SchemaSet, valueAt } from "@ucp/core";
import type { HttpOperation } from "@ucp/core/services";
import { capitalize, code, prose, series } from "../markdown.js";
import { REQUIRED_CELLS, type Row } from "./rows.js";

interface Credential {
  readonly header: string;
  readonly description: string;
}

/** The headers that an operation's security schemes ask for, but for those that it declares as parameters. */
export function securityRows({ site, parameters }: HttpOperation, set: SchemaSet): Row[] {
  const root = rootOf(site.document);
  const requirements = valueAt(childOf(site, "security")) ?? valueAt(childOf(root, "security"));
  // Any one requirement is enough, and it needs each of its schemes.
  const alternatives = (Array.isArray(requirements) ? requirements : []).filter(isObject).map((requirement) =>
    Object.keys(requirement).map((name) => {
      const at = childOf(root, "components", "securitySchemes", name);
      const ref = valueAt(childOf(at, "$ref"));
      const scheme = valueAt((typeof ref === "string" && set.resolve(at, ref)) || at);
      return { name, credential: isObject(scheme) ? credentialOf(scheme) : undefined };
    }),
  );
  const credentials = alternatives.flat().flatMap(({ credential }) => credential ?? []);
  const listed = new Set(parameters.flatMap((one) => (one.in === "header" ? one.name.toLowerCase() : [])));
  return credentials.flatMap(({ header }): Row[] => {
    if (listed.has(header.toLowerCase())) return [];
    listed.add(header.toLowerCase());
    const isIt = (one: Credential | undefined): boolean => one?.header.toLowerCase() === header.toLowerCase();
    const without = alternatives.filter((schemes) => !schemes.some(({ credential }) => isIt(credential)));
    const instead = without.map((schemes) =>
      schemes.map(({ name, credential }) => code(credential?.header ?? name)).join(" with "),
    );
    let required = `Unless ${series([...new Set(instead)], "or")} is used`;
    if (instead.length === 0) required = REQUIRED_CELLS.required;
    else if (instead.includes("")) required = REQUIRED_CELLS.optional;
    const descriptions = new Set(credentials.filter(isIt).map(({ description }) => description));
    return [[code(header), "string", required, [...descriptions].join(" Or: ")]];
  });
}

/** Nothing for a scheme that uses no header, such as a key in the query or a client certificate. */
function credentialOf(scheme: JsonObject): Credential | undefined {
  const textAt = (key: string): string => {
    const value = getMember(scheme, key);
    return typeof value === "string" ? value : "";
  };
  const sentIn = (header: string, kind: string): Credential => ({
    header,
    description: `${kind} ${prose(textAt("description"))}`.trim(),
  });
  switch (scheme.type) {
    case "apiKey":
      return scheme.in === "header" && textAt("name") ? sentIn(textAt("name"), "An API key.") : undefined;
    case "http":
      return sentIn("Authorization", `Credentials in the ${code(capitalize(textAt("scheme")))} scheme.`);
    case "oauth2":
      return sentIn("Authorization", "An OAuth 2.0 access token.");
    case "openIdConnect":
      return sentIn("Authorization", "An OpenID Connect access token.");
    default:
      return undefined;
  }
}
