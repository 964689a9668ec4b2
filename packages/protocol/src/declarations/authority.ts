import { type Finding, type Path, quote } from "../json/issue.js";
import type { Node } from "../json/node.js";
import { type Entity, entitiesOf, type Registry } from "./registry.js";

/** Why this URL cannot serve the schema of a reverse-domain name, or nothing if it can. */
export function authorityFault(name: string, schemaUrl: string): string | undefined {
  if (!URL.canParse(schemaUrl)) return "it is not a URL";
  const { protocol, username, password, hostname } = new URL(schemaUrl);
  if (protocol !== "https:") return "it is not https";
  if (username !== "" || password !== "") return "it has a user name before its host";
  const labels = hostname.replace(/\.$/, "").split(".");
  if (labels.length < 2 || /^\d+$/.test(labels.at(-1) ?? "")) return `${hostname} is not a domain name`;
  const prefix = labels.reverse().join(".");
  return name === prefix || name.startsWith(`${prefix}.`)
    ? undefined
    : `${hostname} has authority only over "${prefix}" and the names under it`;
}

/** Whether a name is in the namespace that the protocol keeps for itself. */
export function isOfficial(name: string): boolean {
  return `${name}.`.startsWith("dev.ucp.");
}

/** Every release binds capabilities to their hosts. Those after 2026-04-08 bind services and handlers too. */
function isBoundIn(version: string | undefined, registry: Registry): boolean {
  return registry === "capabilities" || (version ?? "") > "2026-04-08";
}

/** Before 2026-04-08, a capability that fails the binding is not said to drop out of negotiation. */
export function mayBeNegotiated({ name, entry }: Entity, version: string): boolean {
  const schema = entry.at("schema").text;
  return version < "2026-04-08" || schema === undefined || authorityFault(name, schema) === undefined;
}

/** The finding for an entry whose remote schema is on another's host. `path` leads to the URL. */
export function bindingFinding(name: string, schemaUrl: string | undefined, path: Path): Finding[] {
  const fault =
    schemaUrl !== undefined && /^\s*https?:\/\//i.test(schemaUrl) && authorityFault(name, schemaUrl);
  if (!fault) return [];
  const message = `The schema URL of ${quote(name)} fails namespace authority binding: ${fault}.`;
  const remedy = "Serve the schema over https from the domain that the name spells in reverse.";
  return [{ path, code: "authority-binding", severity: "error", message, remedy }];
}

/** Where the document's release does not bind a registry yet, its findings are warnings. */
export function bindingFindings(document: Node, registries?: readonly Registry[]): Finding[] {
  const version = document.at("ucp", "version").text;
  return entitiesOf(document, registries).flatMap(({ registry, name, entry }) => {
    const schema = entry.at("schema");
    const found = schema.exists ? bindingFinding(name, schema.text, schema.path) : [];
    if (isBoundIn(version, registry)) return found;
    return found.map(
      (one): Finding => ({
        ...one,
        severity: "warning",
        message: `${one.message} Later releases refuse it.`,
      }),
    );
  });
}
