import fc from "fast-check";
import { expect, test } from "vitest";
import { formatUcpAgent, readMetaAgent, readUcpAgent } from "./ucp-agent.js";

const PROFILE = "https://agent.example/p.json";

test.each([
  `profile="${PROFILE}"`,
  ` profile="${PROFILE}"; version="2026-04-08" `,
  `beta, tags=(a "b, c";q=0.5 :aGk=:);n=?1,\tprofile="${PROFILE}"`,
  `profile="https://first.example/", profile="${PROFILE}"`,
  `profile="${PROFILE}", note="profile=\\"https://other.example/\\""`,
])("reads %s", (header) => expect(readUcpAgent(header)).toEqual({ ok: true, profile: PROFILE }));

test.each([
  undefined,
  "",
  "hello world",
  'profile="..."',
  `profile=${PROFILE}`,
  `Profile="${PROFILE}"`,
  `profile = "${PROFILE}"`,
  `profile="${PROFILE}",`,
  `profile="${PROFILE}`,
  `other;profile="${PROFILE}"`,
  'profile="http://agent.example/p"',
  'profile="http://127.0.0.1.agent.example/p"',
  'profile="https:agent.example"',
  'profile="file:///p.json"',
])("refuses %s", (header) => expect(readUcpAgent(header).ok).toBe(false));

test("plain http passes on loopback only", () => {
  const verdictOn = (profile) => readMetaAgent({ "ucp-agent": { profile } }).ok;
  expect(["http://localhost:3000/p", "http://agent.example/p", 7].map(verdictOn)).toEqual([
    true,
    false,
    false,
  ]);
});

test("reads back what it formats", () => {
  const roundTrips = fc.property(fc.string({ unit: "grapheme" }), (query) => {
    const url = `${PROFILE}?${query}`;
    return new URL(readUcpAgent(formatUcpAgent(url)).profile).href === new URL(url).href;
  });
  fc.assert(roundTrips, { seed: 5, numRuns: 300 });
});

test("a header of only a profile is read as it is with a parameter after it", () => {
  const label = fc.constantFrom(
    "a",
    "example",
    "-",
    "a-",
    "0",
    "256",
    "0x1",
    "xn--",
    "xn--a",
    "A",
    "",
    "%",
    "a:1",
  );
  const host = fc.array(label, { minLength: 1, maxLength: 4 }).map((labels) => labels.join("."));
  const path = fc.constantFrom("", "/", "/.well-known/ucp", "/a b", "/../~a", "/xn--a", '/\\"');
  const agrees = (host, path) => {
    const header = `profile="https://${host}${path}"`;
    expect(readUcpAgent(header)).toEqual(readUcpAgent(`${header};a`));
  };
  fc.assert(fc.property(host, path, agrees), { seed: 1, numRuns: 3000 });
});
