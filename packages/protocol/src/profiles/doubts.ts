import { capabilitiesOf, entitiesOf, hasEndpoint } from "../declarations/registry.js";
import { type Finding, quote } from "../json/issue.js";
import type { Node } from "../json/node.js";

const LOOPBACK = /^http:\/\/(localhost|127(\.\d+){3}|\[::1\])([:/]|$)/i;

/** What the prose forbids in a profile that its schema accepts. Peers mostly put up with these. */
export function profileDoubts(profile: Node): Finding[] {
  const warning = ({ path }: Node, code: string, message: string, remedy: string): Finding => ({
    path,
    code,
    severity: "warning",
    message,
    remedy,
  });
  const plain = entitiesOf(profile, ["services"])
    .flatMap(({ entry }) => [entry, ...entry.members()].map((service) => service.at("endpoint")))
    .filter(({ text = "" }) => /^http:/i.test(text) && !LOOPBACK.test(text))
    .map((endpoint) =>
      warning(endpoint, "insecure-endpoint", "An endpoint must be https.", "Serve it over TLS."),
    );
  const unlocated = (hasEndpoint(profile) ? capabilitiesOf(profile) : [])
    .filter(({ entry }) => !entry.at("schema").exists)
    .map(({ name, entry }) =>
      warning(
        entry,
        "no-schema-url",
        `${quote(name)} does not say where its schema is.`,
        'Add "schema" and "spec".',
      ),
    );
  const buried = ["signing_keys", "keys"]
    .filter((name) => profile.at("ucp", name).exists && !profile.at(name).exists)
    .map((name) =>
      warning(
        profile.at("ucp", name),
        "buried-keys",
        `Nobody looks for "${name}" inside "ucp".`,
        "Move it to the top level.",
      ),
    );
  return [...plain, ...unlocated, ...buried];
}
