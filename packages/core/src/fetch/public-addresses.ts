import { BlockList, isIP } from "node:net";

// The special-use ranges of RFC 6890 and its successors, and multicast.
const SPECIAL_IPV4 = `0.0.0.0/8 10.0.0.0/8 100.64.0.0/10 127.0.0.0/8 169.254.0.0/16 172.16.0.0/12 192.0.0.0/24
  192.0.2.0/24 192.88.99.0/24 192.168.0.0/16 198.18.0.0/15 198.51.100.0/24 203.0.113.0/24 224.0.0.0/3`;
// All that lies outside 2000::/3, which covers mapped and translated IPv4, then the tunnels and examples inside.
const SPECIAL_IPV6 = "::/3 4000::/2 8000::/1 2001::/23 2001:db8::/32 2002::/16 3fff::/20";

function blockList(ranges: string, family: "ipv4" | "ipv6"): BlockList {
  const list = new BlockList();
  for (const range of ranges.split(/\s+/)) {
    const [network = "", prefix] = range.split("/");
    list.addSubnet(network, Number(prefix), family);
  }
  return list;
}

const IPV4 = blockList(SPECIAL_IPV4, "ipv4");
const IPV6 = blockList(SPECIAL_IPV6, "ipv6");

/** Whether this is an address on the public internet. Anything that is not an address is not. */
export function isPublicAddress(address: string): boolean {
  const family = address.includes("%") ? 0 : isIP(address);
  return family === 4 ? !IPV4.check(address, "ipv4") : family === 6 && !IPV6.check(address, "ipv6");
}
