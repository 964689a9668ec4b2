import { expect, test, vi } from "vitest";
import {
  param,
  TRIP,
  text,
  tripBody,
  vendorProject,
  version,
  WRAP,
  WRAP_SCHEMA,
} from "../../client/test/vendor.test-util.js";
import { APRIL, AUGUST, CHECKOUT, platformProfile, shop, TEA } from "./shop.test-util.js";

const { load, expectToCompile } = vendorProject({
  "/trips/{trip}/legs/{leg}": {
    get: {
      operationId: "get_leg",
      parameters: [
        param("trip", text, { in: "path" }),
        param("leg", { type: "integer" }, { in: "path" }),
        { name: "full", in: "query", schema: { type: "boolean" } },
      ],
      responses: { 200: tripBody },
    },
  },
});

const USE = `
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
    export const ribbon = (body: Parameters<Create>[0]): "red" | undefined => body.ribbon;`;

test("generated services and extensions type the handlers", () => {
  expectToCompile(USE, ["--skipLibCheck"]);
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
  const declare = { [WRAP]: { version, schema: WRAP_SCHEMA, extends: CHECKOUT } };
  for (const options of [{ services: load("out-wrap/services") }, { declare }]) {
    const { rest } = shop({ ...options, extensions, hosted: platformsWith(WRAP, [CHECKOUT]) });
    const create = (ribbon) => rest("POST", "/checkout-sessions", { ...TEA, ribbon }, { profile });
    expect(Object.keys((await create("red")).body.ucp.capabilities)).toEqual([CHECKOUT, WRAP]);
    expect((await create("blue")).body.messages).toMatchObject([{ path: "$.ribbon" }]);
  }
});
