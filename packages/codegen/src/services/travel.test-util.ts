import { rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { buildModel, schemasFrom, throwOnErrors } from "@ucp/core";
import { loadServices, schemaRootsOf } from "@ucp/core/services";
import { afterAll } from "vitest";
import { emitTypes } from "../types/index.js";
import { emitValidators } from "../validators/index.js";
import { writeFolder } from "../validators/load.test-util.js";
import { emitServices } from "./index.js";

const STRING = { type: "string" };
const TRIP = { $ref: "trip.json" };
const RESULT = { oneOf: [TRIP, { $ref: "failure.json" }] };
const json = (schema) => ({ content: { "application/json": { schema } } });
const required = (name, schema) => ({ name, required: true, schema });
const object = (properties) => ({ type: "object", required: Object.keys(properties), properties });
const info = { title: "Travel", version: "2027-01-01" };

/** A small protocol that is not shopping, on all three transports. */
export const TRAVEL = {
  "trip.json": {
    name: "com.example.travel.trip",
    ...object({ id: { ...STRING, ucp_request: "omit" }, to: STRING }),
  },
  "failure.json": object({ ucp: object({ status: { const: "error" } }) }),
  "seats.json": {
    name: "com.example.travel.seats",
    $defs: { "com.example.travel.trip": { allOf: [TRIP, { properties: { seat: { type: "integer" } } }] } },
  },
  "rest.json": {
    openapi: "3.1.0",
    info,
    paths: {
      "/trips": {
        post: {
          operationId: "create_trip",
          description: "Ends a comment: */ export const broken = ;",
          parameters: [{ ...required("Request-Id", { ...STRING, format: "uuid" }), in: "header" }],
          requestBody: { required: true, ...json(TRIP) },
          responses: { 201: json(RESULT), "4XX": json({ $ref: "failure.json" }) },
        },
      },
      "/trips/{id}": {
        get: {
          operationId: "get_trip",
          parameters: [
            { ...required("id", STRING), in: "path" },
            { name: "legs", in: "query", schema: { type: "array", items: { type: "integer" } } },
            { name: "full", in: "query", schema: { type: "boolean" } },
            { name: "session", in: "cookie", schema: STRING },
          ],
          responses: { 200: json(object({ trip: TRIP })) },
        },
      },
      "/trips/latest": { get: { operationId: "__proto__", responses: { 204: {} } } },
    },
  },
  "mcp.json": {
    openrpc: "1.3.2",
    info,
    methods: [{ name: "put", params: [required("trip", TRIP)], result: { name: "trip", schema: RESULT } }],
  },
  "embedded.json": {
    openrpc: "1.3.2",
    info,
    methods: [{ name: "t.start", params: [required("trip", TRIP)] }],
  },
};

export function modelOf(documents) {
  const set = schemasFrom(documents);
  const services = loadServices(set);
  const model = buildModel(set, { extraRoots: schemaRootsOf(services) });
  throwOnErrors(model.diagnostics);
  return { model, services };
}

/** Generates into a folder with no node_modules above it, and loads the result with Node's own loader. */
export async function generateTravel() {
  const { model, services } = modelOf(TRAVEL);
  const folder = writeFolder(
    (await Promise.all([emitTypes(model), emitValidators(model), emitServices(model, services)])).flat(),
  );
  afterAll(() => rmSync(folder, { recursive: true }));
  const load = (name) => createRequire(import.meta.url)(join(folder, name, "index.js"));
  return { folder, seats: load("validators").seats, ...load("services") };
}
