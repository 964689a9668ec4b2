import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { loadSchemas, schemasFrom, shippedReleases } from "../index.js";
import { checkOpenRpcDocuments, loadServices, servicesFor } from "./index.js";

const trip = {
  name: "com.example.travel.trip",
  properties: { id: { ucp_request: { create: "omit", book: "required", book_seat: "optional" } } },
};
const TRIP = { $ref: "trip.json" };
const param = (name, schema = TRIP) => ({ name, required: true, schema });
const method = (name, schema = TRIP) => ({ name, params: [param("trip", schema)], result: param("trip") });
const openrpc = (...methods) => ({ openrpc: "1.3.2", info: { title: "Travel" }, methods });
const openapi = (members) => ({ openapi: "3.1.0", info: { title: "Travel", version: "1" }, ...members });
const json = (schema) => ({ content: { "application/json": { schema } } });
const operation = (operationId, status = 200) => ({
  operationId,
  requestBody: json(TRIP),
  responses: { [status]: json(TRIP) },
});

function load(service, options = {}, others = {}) {
  const set = schemasFrom({ "trip.json": trip, "service.json": service, ...others });
  const services = loadServices(set, options);
  return { set, services, methods: services[0]?.methods, codes: set.diagnostics.map(({ code }) => code) };
}

const viewsOf = ({ payloads }) => payloads.map(({ view }) => `${view.op} ${view.direction}`);

describe("the operation", () => {
  test.each([
    ["create_trip", "create"],
    ["updateTrip", "update"],
    ["trip.book", "book"],
    ["book_seat_on_trip", "book_seat"],
  ])("of %s is %s", (name, op) => {
    const { methods, codes } = load(openrpc(method(name)));
    expect([codes, viewsOf(methods[0])]).toEqual([[], [`${op} request`, `${op} response`]]);
  });

  test.each([
    ["/trips", { post: operation("begin", 201) }, "create"],
    ["/trips/{id}", { put: operation("replace") }, "update"],
    ["/trips/{id}/book", { post: operation("confirm") }, "book"],
  ])("of %s comes from HTTP when its name does not tell", (path, item, op) => {
    expect(load(openapi({ paths: { [path]: item } })).methods[0].op).toBe(op);
  });

  test("comes from a container's shape", () => {
    const find = { name: "com.example.find", $defs: { search_request: { properties: { trip: TRIP } } } };
    const service = openrpc(method("query", { $ref: "find.json#/$defs/search_request" }));
    expect(load(service, {}, { "find.json": find }).methods[0].op).toBe("search");
  });

  test.each(["amend_trip", "create_or_update_trip", "get_quote"])("of %s is not guessed", (name) => {
    expect(load(openrpc(method(name))).set.diagnostics).toMatchObject([
      {
        code: "ambiguous-operation",
        severity: "error",
        remedy: expect.stringContaining(`"operations": {"${name}"`),
        place: { pointer: "/methods/0" },
      },
    ]);
  });

  test("can be configured, and a misspelling is pointed out", () => {
    const { methods, codes } = load(openrpc(method("amend_trip")), { operations: { amend_trip: "update" } });
    expect([codes, methods[0].op]).toEqual([[], "update"]);
    expect(load(openrpc(method("amend")), { operations: { amend: "updte" } }).codes).toEqual([
      "unknown-operation",
    ]);
  });

  test("is immaterial where no annotation names one", () => {
    expect(load(openrpc(method("amend", { properties: { id: { ucp_request: "omit" } } }))).codes).toEqual([]);
  });
});

describe("directions", () => {
  test("a webhook's body is what the business sends", () => {
    const { methods, codes } = load(
      openapi({ webhooks: { changed: { post: { requestBody: json(TRIP) } } } }),
    );
    expect([codes, methods[0].name, viewsOf(methods[0])]).toEqual([[], "POST changed", ["read response"]]);
  });

  test("an embedded business sends its state, and the host answers with an update", () => {
    const { services, methods } = load(
      openrpc({ name: "t.start", params: [param("trip")] }, method("t.change")),
    );
    expect(services[0].transport).toBe("embedded");
    expect(methods.map(viewsOf)).toEqual([["read response"], ["update response", "update request"]]);
  });
});

test("an extension contributes methods, with or without a $ref to them", () => {
  const notification = (name) => ({ name, params: [param("trip")] });
  const seats = {
    $id: "seats.json",
    name: "com.example.travel.seats",
    embedded: { methods: { a: notification("t.a"), b: notification("t.b") } },
  };
  const service = openrpc({ name: "t.ready", params: [] }, notification("t.start"), {
    $ref: "seats.json#/embedded/methods/a",
  });
  const { services, methods } = load(service, {}, { "seats.json": seats });
  expect(methods.map(({ name }) => name)).toEqual(["t.ready", "t.start", "t.a", "t.b"]);
  expect(servicesFor(services, [trip.name])[0].methods.map(({ name }) => name)).toEqual([
    "t.ready",
    "t.start",
  ]);
});

test("an operation's parameter replaces its path's", () => {
  const header = (name, required) => ({ name, in: "header", required });
  const item = { parameters: [header("X-Key", false)], get: { parameters: [header("x-key", true)] } };
  expect(load(openapi({ paths: { "/": item } })).methods[0].parameters).toMatchObject([{ required: true }]);
});

test.each([
  ["methods that are no list", { ...openrpc(), methods: 7 }, "invalid-service"],
  ["a nameless method", openrpc({ params: [] }), "invalid-service"],
  ["a method that refers to itself", openrpc({ $ref: "#/methods/0" }), "invalid-service"],
  ["a dangling method", openrpc({ $ref: "gone.json#/a" }), "missing-reference"],
  ["a repeated method", openrpc(method("create"), method("create")), "duplicate-method"],
  [
    "a parameter sent nowhere",
    openapi({ paths: { "/": { get: { parameters: [{ name: "a" }] } } } }),
    "invalid-service",
  ],
  ["OpenAPI 3.0", openapi({ openapi: "3.0.3" }), "openapi-version"],
])("reports %s", (_, service, code) => expect(load(service).codes).toEqual([code]));

test("warns when two services on one transport share a name", () => {
  const service = openrpc(method("create"));
  expect(load(service, {}, { "other.json": service }).codes).toEqual(["shared-method-name"]);
});

test("an unpublished OpenRPC document loads from any folder, with references relative to itself", async () => {
  const folder = mkdtempSync(join(tmpdir(), "ucp-services-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const name of ["svc", "schemas"]) mkdirSync(join(folder, name));
  const get = { name: "get", params: [], result: param("a", { $ref: "../schemas/a.json" }) };
  writeFileSync(
    join(folder, "svc/s.json"),
    JSON.stringify({ ...openrpc(get), servers: [{ url: "{endpoint}" }] }),
  );
  writeFileSync(join(folder, "schemas/a.json"), JSON.stringify(trip));
  const set = loadSchemas({ source: join(folder, "svc/s.json") });
  const [service] = loadServices(set);
  await checkOpenRpcDocuments(set);
  expect([set.diagnostics, service.methods[0].capabilities]).toEqual([[], [trip.name]]);
});

test("the OpenRPC check names the place of a fault", async () => {
  const { set } = load(openrpc({ ...method("create"), params: [{ ...param("trip"), required: "yes" }] }));
  await checkOpenRpcDocuments(set);
  expect(set.diagnostics).toMatchObject([
    { code: "invalid-openrpc", place: { pointer: "/methods/0/params/0/required" } },
  ]);
});

test.each(shippedReleases())("%s binds with no configuration", async (release) => {
  const set = loadSchemas({ release });
  const transports = new Set(loadServices(set).map(({ transport }) => transport));
  await checkOpenRpcDocuments(set);
  expect([transports.size, set.diagnostics.filter(({ severity }) => severity === "error")]).toEqual([3, []]);
});
