import { Ajv2020 } from "ajv/dist/2020.js";
import { expect, test } from "vitest";
import { emitMcp, emitOpenApi, emitOpenRpc } from "../index.js";
import { modelOf, TRAVEL } from "../travel.test-util.js";

const { model, services } = modelOf(TRAVEL);
const WITH_SEATS = { capabilities: ["com.example.travel.trip", "com.example.travel.seats"] };
const documentsOf = (emit, options = {}) =>
  emit(model, services, options).map(({ text }) => JSON.parse(text));
const schemaOf = ({ content }) => content["application/json"].schema;

test("a body and its response get schemas of their own", () => {
  const [{ paths, components }] = documentsOf(emitOpenApi);
  const { requestBody, responses } = paths["/trips"].post;
  expect([schemaOf(requestBody), schemaOf(responses[201])]).toEqual([
    { $ref: "#/components/schemas/TripCreateRequest" },
    { $ref: "#/components/schemas/CreateTripResponse" },
  ]);
  expect(components.schemas.TripCreateRequest).toEqual({
    type: "object",
    required: ["to"],
    properties: { to: { type: "string" } },
  });
  expect(components.schemas.TripResponse.required).toEqual(["id", "to"]);
});

test("a profile keeps its own methods, and merges its extensions", () => {
  const [{ paths, components }] = documentsOf(emitOpenApi, WITH_SEATS);
  expect(Object.keys(paths)).toEqual(["/trips", "/trips/{id}"]);
  expect(Object.keys(components.schemas.TripCreateRequest.properties)).toEqual(["to", "seat"]);
  expect(documentsOf(emitOpenRpc, { capabilities: ["com.example.other"] })).toEqual([]);
});

test("a tool wraps its params and not its result", () => {
  const [{ tools }] = documentsOf(emitMcp, WITH_SEATS);
  const [takes, gives] = [tools[0].inputSchema, tools[0].outputSchema].map((schema) =>
    new Ajv2020().compile(schema),
  );
  const trip = { id: "1", to: "Oslo" };
  expect([{ trip: { to: "Oslo" } }, trip, { trip: { ...trip, seat: "" } }].map((one) => takes(one))).toEqual([
    true,
    false,
    false,
  ]);
  expect([trip, { trip }, { ...trip, seat: "" }].map((one) => gives(one))).toEqual([true, false, false]);
  expect(tools).toHaveLength(1);
});

test("an OpenRPC document gains a version and a usable server", () => {
  const servers = [{ url: "{endpoint}/mcp", variables: { endpoint: { default: "https://travel.example" } } }];
  const source = modelOf({
    ...TRAVEL,
    "mcp.json": { ...TRAVEL["mcp.json"], info: { title: "Travel" }, servers },
  });
  expect(JSON.parse(emitOpenRpc(source.model, source.services)[0].text)).toMatchObject({
    info: { version: "unreleased" },
    servers: [{ url: "https://travel.example/mcp" }],
    methods: [{ result: { schema: { $ref: "#/components/schemas/PutResult" } } }],
  });
});
