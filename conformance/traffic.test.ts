import { readFileSync } from "node:fs";
import { DiagnosticError } from "@ucp/core";
import { UcpRuntime } from "@ucp/core/runtime";
import { capabilities, mcp, rest } from "@ucp/validators/2026-04-08/services";
import { expect, test } from "vitest";
import { corpusPath } from "./support/corpus.js";

const { entries } = JSON.parse(readFileSync(corpusPath("traffic", "2026-04-08.har"), "utf8")).log;
const runtime = new UcpRuntime({ errata: true });

/** Each refusal, with the entries that get it and the words of the 2026-04-08 specification that call for it. */
const REFUSALS = {
  "request: required body/line_items": {
    entries: [6],
    file: "source/schemas/shopping/checkout.json",
    words: 'being checked out.", "ucp_request": { "create": "required"',
  },
  "request: invalid_profile_url headers/ucp-agent, absent": {
    entries: [85],
    file: "docs/specification/checkout-rest.md",
    words: "All requests **MUST** include the `UCP-Agent` header",
  },
  "request: invalid_profile_url headers/ucp-agent": {
    entries: [86],
    file: "docs/specification/overview.md",
    words: "**MUST** reject profile URLs not served over HTTPS.",
  },
  "request: enum method": {
    entries: [55],
    file: "docs/specification/overview.md",
    words: "MCP requests use the `tools/call` method",
  },
  "request: required body/payment/instruments/0/handler_id": {
    entries: [167, 169, 171, 173],
    file: "docs/specification/overview.md",
    words: "Validate handler_id before processing",
  },
  "response: not-a-profile ucp": {
    entries: [87, 92],
    file: "docs/specification/overview.md",
    words: "The `ucp` object contains protocol metadata",
  },
};

const pairs = (headers) => headers.map(({ name, value }) => [name, value]);
const issuesOf = (result) => (result.ok ? [] : result.issues);

/** The service with the extensions that a response declares, which are the ones that were negotiated. */
function negotiated(service, body, errata) {
  const active = capabilities.filter(({ name }) => body?.ucp?.capabilities?.[name]);
  return service.with(...active.flatMap(({ extension }) => extension ?? [])).withOptions({ errata });
}

async function issuesAtRunTime(payload, options) {
  try {
    return issuesOf((await runtime.forPayload(payload, options)).validate(payload));
  } catch (thrown) {
    if (!(thrown instanceof DiagnosticError)) throw thrown;
    return thrown.diagnostics.map(({ code, place }) => ({ code, path: [place?.pointer?.slice(1)] }));
  }
}

/** What is wrong with each side of an exchange, or nothing if it is no part of UCP. */
async function judge({ request, response }, errata = true) {
  const { method, url, postData } = request;
  const { pathname } = new URL(url);
  const body = JSON.parse(response.content.text);
  if (pathname.startsWith("/.well-known/ucp")) {
    return { kind: "profile", request: [], response: await issuesAtRunTime(body, { isProfile: true }) };
  }
  if (pathname === "/ucp/a2a") {
    // A2A has no service document, so only the checkout that it carries is judged.
    const checkout = body.result.parts[0].data["a2a.ucp.checkout"];
    return { kind: "a2a", request: [], response: await issuesAtRunTime(checkout) };
  }
  if (pathname === "/ucp/mcp") {
    const call = JSON.parse(postData.text);
    const service = negotiated(mcp, body.result?.structuredContent, errata);
    // An error is the same whichever tool it answers.
    const answer = service.validateResponse(call.params.name ?? service.methods[0], body);
    return { kind: "mcp", request: issuesOf(service.validateRequest(call)), response: issuesOf(answer) };
  }
  const operation = rest.route(request);
  if (operation === undefined) return { kind: `${method} ${pathname}`, request: [], response: [] };
  const service = negotiated(rest, body, errata);
  const sent = new Request(url, { method, headers: pairs(request.headers), body: postData?.text || null });
  const answer = service.validateResponse(operation, {
    status: response.status,
    headers: pairs(response.headers),
    body,
  });
  return {
    kind: "rest",
    request: issuesOf(await service.guard(operation, sent)),
    response: issuesOf(answer),
  };
}

test("every exchange is judged, and only the pinned refusals are left", async () => {
  const kinds = {};
  const refused = {};
  for (const [index, entry] of entries.entries()) {
    const verdict = await judge(entry);
    kinds[verdict.kind] = (kinds[verdict.kind] ?? 0) + 1;
    const hasAgent = entry.request.headers.some(({ name }) => name.toLowerCase() === "ucp-agent");
    for (const side of ["request", "response"]) {
      for (const { code, path } of verdict[side]) {
        const key = `${side}: ${code} ${path.join("/")}${path[1] === "ucp-agent" && !hasAgent ? ", absent" : ""}`;
        refused[key] = [...(refused[key] ?? []), index];
      }
    }
  }
  // No release has an operation that lists orders.
  expect(kinds).toEqual({ rest: 203, mcp: 7, a2a: 1, profile: 3, "GET /orders": 3 });
  expect(refused).toEqual(
    Object.fromEntries(Object.entries(REFUSALS).map(([key, one]) => [key, one.entries])),
  );
});

test.each(Object.entries(REFUSALS))("the specification calls for %s", (_, { file, words }) => {
  const text = readFileSync(corpusPath("reference", "ucp", "2026-04-08", file), "utf8");
  expect(text.replace(/\s+/g, " ").includes(words)).toBe(true);
});

test("without the errata, each further refusal names the erratum that lifts it", async () => {
  for (const entry of entries) {
    const [published, amended] = [await judge(entry, false), await judge(entry)];
    const unexplained = [...published.request, ...published.response].filter(
      ({ message = "" }) => !message.includes("erratum"),
    );
    expect(unexplained).toEqual([...amended.request, ...amended.response]);
  }
});

test("the recorded creates pass once they are stripped of what a create omits", () => {
  const all = rest.with(...capabilities.flatMap(({ extension }) => extension ?? []));
  const [stripping, rejecting] = ["strip", "reject"].map((omitted) =>
    all.withOptions({ errata: true, omitted }),
  );
  let carrying = 0;
  for (const { request } of entries.filter((one) => rest.route(one.request) === "create_checkout")) {
    const parts = { headers: pairs(request.headers), body: JSON.parse(request.postData.text) };
    const { value } = stripping.validateRequest("create_checkout", parts);
    if (!value) continue;
    expect(rejecting.validateRequest("create_checkout", parts).ok).toBe(value.body === parts.body);
    expect(rejecting.validateRequest("create_checkout", { ...parts, body: value.body }).ok).toBe(true);
    if (value.body !== parts.body) carrying++;
  }
  expect(carrying).toBeGreaterThan(70);
});
