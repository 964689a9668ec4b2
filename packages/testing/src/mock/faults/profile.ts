import type { Exchange } from "@ucp/server";
import type { Fault } from "./fault.js";

export const isProfile = ({ request }: Exchange): boolean => request.url.includes("/.well-known/ucp");

export const profileFaults: Fault[] = [
  {
    name: "profile-redirects",
    check: "profile.served",
    description: "The web server sends the profile's URL on to one with a trailing slash.",
    response(response, exchange) {
      if (!isProfile(exchange) || exchange.request.url.endsWith("/")) return;
      Object.assign(response, { status: 301, body: "" }).headers.set("location", `${exchange.request.url}/`);
    },
  },
  {
    name: "endpoint-not-https",
    check: "profile.https",
    description: "The profile gives the MCP endpoint as the plain http address behind the proxy.",
    payload({ ucp }, exchange) {
      if (!isProfile(exchange)) return;
      for (const service of ucp.services["dev.ucp.shopping"]) {
        if (service.transport === "mcp") service.endpoint = "http://shop.example/mcp";
      }
    },
  },
  {
    name: "profile-not-cacheable",
    check: "profile.caching",
    description: "The profile is served with Cache-Control: no-store.",
    response({ headers }, exchange) {
      if (isProfile(exchange)) headers.set("cache-control", "no-store");
    },
  },
  {
    name: "profile-without-etag",
    check: "profile.revalidation",
    description: "The profile is served with no ETag and no Last-Modified.",
    response({ headers }) {
      for (const name of ["etag", "last-modified"]) headers.delete(name);
    },
  },
  {
    name: "key-truncated",
    check: "profile.keys",
    description: "A coordinate of the published key lost its end when it was pasted.",
    payload(profile, exchange) {
      if (isProfile(exchange))
        for (const key of profile.keys ?? profile.signing_keys) key.y = key.y.slice(0, -3);
    },
  },
  {
    name: "handlers-misplaced",
    check: "profile.valid",
    description: "The profile has its payment handlers beside ucp, and not in it.",
    payload(profile, exchange) {
      if (!isProfile(exchange)) return;
      profile.payment_handlers = profile.ucp.payment_handlers;
      delete profile.ucp.payment_handlers;
    },
  },
  {
    name: "older-profile-gone",
    check: "profile.versions",
    description: "supported_versions names a profile that is no longer served.",
    payload({ ucp }, exchange) {
      if (!isProfile(exchange) || !exchange.request.url.endsWith("/ucp")) return;
      ucp.supported_versions = {
        ...ucp.supported_versions,
        "2026-01-23": `${exchange.request.url}/2026-01-23`,
      };
    },
  },
];
