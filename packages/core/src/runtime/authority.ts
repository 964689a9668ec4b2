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
