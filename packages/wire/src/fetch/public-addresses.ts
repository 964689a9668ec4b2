// The special-use ranges of RFC 6890 and its successors, and multicast.
const SPECIAL_IPV4 = `0.0.0.0/8 10.0.0.0/8 100.64.0.0/10 127.0.0.0/8 169.254.0.0/16 172.16.0.0/12 192.0.0.0/24
  192.0.2.0/24 192.88.99.0/24 192.168.0.0/16 198.18.0.0/15 198.51.100.0/24 203.0.113.0/24 224.0.0.0/3`;
// All that lies outside 2000::/3, which covers mapped and translated IPv4, then the tunnels and examples inside.
const SPECIAL_IPV6 = "::/3 4000::/2 8000::/1 2001::/23 2001:db8::/32 2002::/16 3fff::/20";

const IPV4 = /^(?:(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)(?:\.(?!$)|$)){4}$/;

const binary = (value: number, width: number): string => value.toString(2).padStart(width, "0");

/** The 32 or 128 bits of an address as text, so that a range is a prefix. */
function bitsOf(address: string): string | undefined {
  if (IPV4.test(address)) {
    return address
      .split(".")
      .map((byte) => binary(Number(byte), 8))
      .join("");
  }
  if (!/^[\da-f:.]+$/i.test(address) || !URL.canParse(`http://[${address}]`)) return undefined;
  const halves = new URL(`http://[${address}]`).hostname.slice(1, -1).split("::");
  const [head = "", tail = ""] = halves.map((half) =>
    (half.match(/[^:]+/g) ?? []).map((group) => binary(Number.parseInt(group, 16), 16)).join(""),
  );
  return head.padEnd(128 - tail.length, "0") + tail;
}

function isWithin(bits: string, ranges: string): boolean {
  return ranges.split(/\s+/).some((range) => {
    const [network = "", length] = range.split("/");
    return bits.startsWith((bitsOf(network) ?? "").slice(0, Number(length)));
  });
}

export function isAddress(text: string): boolean {
  return bitsOf(text) !== undefined;
}

/** Whether this is an address on the public internet. Anything that is not an address is not. */
export function isPublicAddress(address: string): boolean {
  const bits = bitsOf(address);
  return bits !== undefined && !isWithin(bits, bits.length === 32 ? SPECIAL_IPV4 : SPECIAL_IPV6);
}
