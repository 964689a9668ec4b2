import { entitiesOf } from "@ucp/protocol/declarations/registry";
import { quote } from "@ucp/protocol/json/issue";
import { type Node, repeats } from "@ucp/protocol/json/node";
import { PRIVATE_KEY_MEMBERS } from "@ucp/protocol/profiles/private-keys";
import { isLoopback, shown } from "@ucp/wire/fetch/url-rules";
import { algorithmOf, importKey, type Jwk } from "@ucp/wire/signatures/keys";
import { type Check, verdict } from "../check.js";
import { isJsonType } from "../traffic/exchange.js";
import type { Profile } from "../traffic/profile.js";
import type { Traffic } from "../traffic/traffic.js";

const needs = "profile to read";

const readable = ({ profiles }: Traffic): Profile[] => profiles.filter(({ served }) => served.exists);
const headerOf = ({ exchange }: Profile, name: string): string => exchange.response?.headers.get(name) ?? "";

function whyUnserved({ exchange: { response, error }, served }: Profile): string | undefined {
  if (!response) return error?.message;
  if (response.status !== 200) return `It answers ${response.status}.`;
  return served.exists ? undefined : "The body is not a JSON object.";
}

function whyUncacheable(header: string): string | undefined {
  const directives = header.toLowerCase().split(/\s*,\s*/);
  const barred = directives.find((one) => /^(private|no-store|no-cache)\b/.test(one));
  const maxAge = directives.map((one) => /^max-age="?(\d+)"?$/.exec(one)?.[1]).find(Boolean);
  if (header === "") return "There is no Cache-Control.";
  if (barred) return `Cache-Control has ${barred}.`;
  if (!directives.includes("public")) return "Cache-Control lacks public.";
  return Number(maxAge) >= 60 ? undefined : `The max-age is ${maxAge ?? "absent"}.`;
}

async function whyUnusable(key: Node): Promise<string | undefined> {
  const secret = PRIVATE_KEY_MEMBERS.find((name) => key.at(name).exists);
  if (secret) return `The key holds its private part "${secret}". Replace the key.`;
  const algorithm = algorithmOf({ ...(key.value as Jwk), alg: undefined });
  if (!algorithm) return undefined;
  if (!algorithmOf(key.value as Jwk)) return "The key's alg does not suit its curve.";
  const imported = await importKey(key.value as Jwk, algorithm, "verify").catch(() => undefined);
  return imported ? undefined : `The key is no point on ${algorithm.crv}.`;
}

export const profileChecks: Check[] = [
  {
    id: "profile.served",
    level: "must",
    rule: "/.well-known/ucp answers 200 with JSON, and does not redirect.",
    page: "overview#hosting",
    needs: "request for the profile",
    *judge({ profiles }) {
      for (const profile of profiles.filter(({ listedAs }) => !listedAs)) {
        yield verdict(profile, whyUnserved(profile), "status");
        const { response } = profile.exchange;
        if (!response || !profile.served.exists || isJsonType(response.headers)) continue;
        const problem = `It is served as ${quote(headerOf(profile, "content-type"))}.`;
        yield verdict(profile, problem, { header: "Content-Type" }, "should");
      }
    },
  },
  {
    id: "profile.https",
    level: "must",
    rule: "The profile and every endpoint are served over https.",
    page: "overview#hosting",
    needs: "address outside loopback, where plain http is tolerated",
    *judge(traffic) {
      for (const profile of readable(traffic)) {
        const endpoints = entitiesOf(profile.document, ["services"])
          .flatMap(({ entry }) => [entry, ...entry.members()])
          .map((service) => service.at("endpoint"));
        for (const node of [undefined, ...endpoints]) {
          const text = node ? (node.text ?? "") : profile.exchange.request.url;
          const url = URL.canParse(text) ? new URL(text) : undefined;
          if (
            !url ||
            (url.protocol === "http:" && isLoopback(url) && isLoopback(new URL(profile.exchange.request.url)))
          )
            continue;
          yield verdict(
            profile,
            url.protocol !== "https:" && `${shown(text)} is not https.`,
            node ?? "status",
          );
        }
      }
    },
  },
  {
    id: "profile.caching",
    level: "must",
    rule: "A profile may be cached by anyone for at least 60 seconds.",
    page: "overview#hosting",
    since: "2026-04-08",
    needs,
    *judge(traffic) {
      for (const profile of readable(traffic)) {
        yield verdict(profile, whyUncacheable(headerOf(profile, "cache-control")), {
          header: "Cache-Control",
        });
      }
    },
  },
  {
    id: "profile.revalidation",
    level: "should",
    rule: "A profile has an ETag or a Last-Modified date.",
    page: "overview#hosting",
    since: "2026-08-25",
    needs,
    *judge(traffic) {
      for (const profile of readable(traffic).filter(({ version, release }) => version === release)) {
        const validator = headerOf(profile, "etag") || headerOf(profile, "last-modified");
        yield verdict(profile, !validator && "It has neither.", { header: "ETag" });
      }
    },
  },
  {
    id: "profile.keys",
    level: "must",
    rule: "Published keys are public, whole, and told apart by their kid.",
    page: "signatures#key-format-jwk",
    needs: "key in the profile",
    async *judge(traffic) {
      for (const profile of readable(traffic)) {
        const lists = ["keys", "signing_keys"].map((name) => profile.served.at(name).items());
        for (const key of lists.flat()) yield verdict(profile, await whyUnusable(key), key);
        for (const kid of lists.flatMap((keys) => repeats(keys.map((key) => key.at("kid"))))) {
          yield verdict(profile, `Two keys have the kid ${quote(kid.value)}.`, kid, "should");
        }
      }
    },
  },
  {
    id: "profile.valid",
    level: "must",
    rule: "A profile follows its release's schema and rules.",
    page: "overview#profile-structure",
    needs: "profile of a known release",
    *judge({ profiles }) {
      for (const profile of profiles.filter(({ findings }) => findings)) {
        yield { subject: profile };
        for (const { path, message, remedy, severity } of profile.findings ?? []) {
          yield verdict(profile, `${message} ${remedy}`, { path }, severity === "error" ? "must" : "should");
        }
      }
    },
  },
  {
    id: "profile.versions",
    level: "must",
    rule: "Each entry of supported_versions leads to a profile of that version, which lists no others.",
    page: "overview#protocol-version",
    needs: "older version's profile",
    *judge({ profiles }) {
      for (const profile of profiles.filter(({ listedAs }) => listedAs)) {
        const { listedAs, version, document, served } = profile;
        yield verdict(profile, whyUnserved(profile), "status");
        if (!served.exists) continue;
        const problem = version !== listedAs && `It is listed as ${listedAs}, but states ${quote(version)}.`;
        yield verdict(profile, problem, document.at("ucp", "version"));
        const nested = document.at("ucp", "supported_versions");
        yield verdict(profile, nested.exists && "It has supported_versions of its own.", nested);
      }
    },
  },
];
