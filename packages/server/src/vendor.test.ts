import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { APRIL, AUGUST, CHECKOUT, platformProfile, shop, TEA } from "./shop.test-util.js";

const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
const version = "2026-08-25";
const [TRIP, WRAP] = ["com.example.travel.trip", "com.example.shopping.gift_wrap"];
const text = { type: "string" };
const trip = { $ref: "trip.json" };
const json = (schema) => ({ content: { "application/json": { schema } } });
const param = (name, schema, more) => ({ name, required: true, schema, ...more });
const meta = param("meta", { type: "object", required: ["ucp-agent"] });
const info = { title: "Travel", version };

const FILES = {
  "package.json": { type: "module" },
  "travel/trip.json": {
    $id: "https://example.com/trip.json",
    name: TRIP,
    type: "object",
    required: ["id", "to"],
    properties: { id: { ...text, ucp_request: "omit" }, to: text },
  },
  "travel/rest.json": {
    openapi: "3.1.0",
    info,
    paths: {
      "/trips/{trip}/legs/{leg}": {
        get: {
          operationId: "get_leg",
          parameters: [
            param("trip", text, { in: "path" }),
            param("leg", { type: "integer" }, { in: "path" }),
            { name: "full", in: "query", schema: { type: "boolean" } },
          ],
          responses: { 200: json(trip) },
        },
      },
    },
  },
  "travel/mcp.json": {
    openrpc: "1.3.2",
    info,
    methods: [
      {
        name: "update_trip",
        params: [meta, param("id", text), param("trip", trip)],
        result: param("trip", trip),
      },
    ],
  },
  "gift_wrap.json": {
    $id: "https://example.com/gift_wrap.json",
    name: WRAP,
    $defs: {
      [CHECKOUT]: {
        allOf: [
          { $ref: `https://ucp.dev/${version}/schemas/shopping/checkout.json` },
          { properties: { ribbon: { enum: ["red"] } } },
        ],
      },
    },
  },
  "use.ts": `
    import { createBusiness, type Handlers } from "@ucp/server";
    import * as services from "./out-travel/services/index.js";
    import { giftWrap } from "./out-wrap/validators/index.js";

    createBusiness({ url: "", services, capabilities: { "${TRIP}": {
      getLeg: ({ trip, leg }) => ({ id: trip, to: leg.toFixed() }),
      updateTrip: (id, { to }) => ({ id, to }),
    } } });
    // @ts-expect-error
    createBusiness({ url: "", services, capabilities: { "${TRIP}": { updateTrip: (id, { to }) => ({ id, to }) } } });

    type Create = Handlers<[typeof giftWrap]>["${CHECKOUT}"]["createCheckout"];
    export const ribbon = (body: Parameters<Create>[0]): "red" | undefined => body.ribbon;`,
};

const folder = mkdtempSync(join(tmpdir(), "ucp-server-"));
const load = (path) => createRequire(import.meta.url)(join(folder, path, "index.js"));

function node(script, args) {
  const run = spawnSync(process.execPath, [join(ROOT, script), ...args.split(" ")], {
    cwd: folder,
    encoding: "utf8",
  });
  expect(run.status, run.stdout + run.stderr).toBe(0);
}

beforeAll(() => {
  for (const [path, content] of Object.entries(FILES)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), typeof content === "string" ? content : JSON.stringify(content));
  }
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
  node("bin/ucpc.js", "generate --source travel --emit types,services --out out-travel");
  node("bin/ucpc.js", "generate --extension gift_wrap.json --emit types,services --out out-wrap");
});
afterAll(() => rmSync(folder, { recursive: true }));

test("generated services and extensions type the handlers", () => {
  node(
    "node_modules/typescript/bin/tsc",
    "--noEmit --strict --skipLibCheck --module nodenext --target es2023 use.ts",
  );
});

/** Platforms of both releases that have a vendor's capability, whose version is its own. */
function platformsWith(name, others = []) {
  const profileIn = (release) => {
    const profile = platformProfile(release, [...others, name]);
    profile.ucp.capabilities[name][0].version = version;
    return profile;
  };
  return { [AUGUST]: profileIn("2026-08-25"), [APRIL]: profileIn("2026-04-08") };
}

test.each([AUGUST, APRIL])(
  "a new service is served to %s, each operation on the transports that it has",
  async (profile) => {
    const getLeg = vi.fn(({ trip: id }) => ({ id, to: "Oslo" }));
    const updateTrip = vi.fn((id, { to }) => ({ id, to }));
    const { business, rest, tool } = shop({
      services: load("out-travel/services"),
      extensions: [],
      capabilities: { [TRIP]: { getLeg, updateTrip } },
      hosted: platformsWith(TRIP),
    });
    expect(business.profile.ucp.services["com.example.travel"]).toMatchObject([
      { transport: "rest" },
      { transport: "mcp" },
    ]);
    const { body } = await rest("GET", "/trips/a/legs/2?full=true", undefined, { profile });
    expect(body).toMatchObject({ ucp: { capabilities: { [TRIP]: [{ version }] } }, id: "a" });
    expect(getLeg).toHaveBeenCalledWith(
      { trip: "a", leg: 2 },
      expect.objectContaining({ query: { full: true } }),
    );
    expect((await rest("GET", "/trips/a/legs/two", undefined, { profile })).status).toBe(400);

    const key = crypto.randomUUID();
    const update = () => tool("update_trip", { id: "a", trip: { id: "b", to: "Rome" } }, { profile, key });
    for (const answer of [await update(), await update()])
      expect(answer.body.result.structuredContent).toMatchObject({ id: "a", to: "Rome" });
    expect(updateTrip.mock.calls).toEqual([["a", { to: "Rome" }, expect.anything()]]);
  },
);

test.each([AUGUST, APRIL])("a vendor's extension is negotiated and checked for %s", async (profile) => {
  const extensions = [load("out-wrap/validators").giftWrap];
  const declare = { [WRAP]: { version, schema: FILES["gift_wrap.json"].$id, extends: CHECKOUT } };
  for (const options of [{ services: load("out-wrap/services") }, { declare }]) {
    const { rest } = shop({ ...options, extensions, hosted: platformsWith(WRAP, [CHECKOUT]) });
    const create = (ribbon) => rest("POST", "/checkout-sessions", { ...TEA, ribbon }, { profile });
    expect(Object.keys((await create("red")).body.ucp.capabilities)).toEqual([CHECKOUT, WRAP]);
    expect((await create("blue")).body.messages).toMatchObject([{ path: "$.ribbon" }]);
  }
});
