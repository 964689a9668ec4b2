/** Whether a schema's URL is on a host that owns the reverse-domain name: `com.example.pay` on example.com. */
export function isBoundTo(name: string, schemaUrl: string): boolean {
  let url: URL;
  try {
    url = new URL(schemaUrl);
  } catch {
    return false;
  }
  if (url.protocol !== "https:" || url.username !== "" || url.password !== "") return false;
  const labels = url.hostname.replace(/\.$/, "").split(".").reverse();
  const isAddress = /^\d+$/.test(labels[0] ?? "");
  return labels.length > 1 && !isAddress && `${name}.`.startsWith(`${labels.join(".")}.`);
}
