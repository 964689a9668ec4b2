import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { generateTravel } from "./travel.test-util.js";

const { folder, mcp, embedded, seats, businessError, isBusinessError } = await generateTravel();
const trip = { id: "1", to: "Oslo" };
const framed = (members) => ({ jsonrpc: "2.0", ...members });

test("params are wrapped in their names, and a result is not", () => {
  expect([{ trip }, trip].map(mcp.params("put").is)).toEqual([true, false]);
  expect([{ trip }, trip].map(mcp.result("put").is)).toEqual([false, true]);
});

test.each([
  { method: "put", params: { trip } },
  { method: "put", params: [trip] },
  { method: "tools/call", params: { name: "put", arguments: { trip } } },
])("%j comes out as one call with named params", (members) => {
  expect(mcp.validateRequest(framed({ id: 0, ...members })).value).toEqual({
    id: 0,
    method: "put",
    params: { trip },
  });
});

test.each([
  ["{", -32700, null],
  ["[]", -32600, null],
  ['{"jsonrpc":"2.0","id":{},"method":"put"}', -32600, null],
  ['{"jsonrpc":"2.0","id":4,"method":"toString"}', -32601, 4],
  ['{"jsonrpc":"2.0","id":4,"method":"put"}', -32602, 4],
])("%s is answered with %i", (text, code, id) => {
  expect(mcp.parseRequest(text).response).toMatchObject({ jsonrpc: "2.0", id, error: { code } });
});

test("a notification is never answered, and has no result", () => {
  const checked = embedded
    .with(seats)
    .validateRequest(framed({ method: "t.start", params: { trip: { ...trip, seat: "" } } }));
  expect(checked).toMatchObject({ issues: [{ path: ["params", "trip", "seat"] }] });
  expect(checked).not.toHaveProperty("response");
  expect(() => embedded.result("t.start")).toThrow("is a notification");
});

test("a business outcome is a valid result", () => {
  const result = businessError({ code: "sold_out", content: "No seats.", severity: "unrecoverable" });
  const { value } = mcp.validateResponse("put", mcp.respond({ id: 1 }, mcp.toolResult("put", result)));
  expect([isBusinessError(value.result), isBusinessError(trip)]).toEqual([true, false]);
});

test("a tool that failed without a result reads as an error", () => {
  const result = { isError: true, content: [{ type: "text", text: "Down." }] };
  expect(mcp.validateResponse("put", framed({ id: 1, result })).value.error.message).toBe("Down.");
});

test("no JSON value makes a check throw", () => {
  const member = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.constantFrom("put", "tools/call"));
  const members = fc.record(
    { id: member, method: member, params: member, result: member, error: member },
    { requiredKeys: [] },
  );
  const verdicts = fc.property(fc.oneof(member, members.map(framed)), (message) =>
    [mcp.validateRequest(message), mcp.validateToolCall(message), mcp.validateResponse("put", message)].every(
      ({ ok, issues }) => ok || issues.length > 0,
    ),
  );
  fc.assert(verdicts, { seed: 5, numRuns: 1000 });
});

const CONSUMER = `
import { embedded, isBusinessError, mcp, rest } from "./services/index.js";
import type { EmbeddedMethods, McpMethods, RestOperations } from "./services/types.js";
import { seats } from "./validators/index.js";

type Create = RestOperations["create_trip"];
// @ts-expect-error The server owns the id.
export const body: Create["body"] = { id: "1", to: "Oslo" };
// @ts-expect-error The response has it.
export const answer: Create["responses"][201]["body"] = { to: "Oslo" };
// @ts-expect-error A notification has no result.
export type None = EmbeddedMethods["t.start"]["result"];
export const params: McpMethods<["seats"]>["put"]["params"] = { trip: { to: "Oslo", seat: 1 } };
// @ts-expect-error The extension is not applied.
export const plain: McpMethods["put"]["params"] = { trip: { to: "Oslo", seat: 1 } };

export function narrow(result: McpMethods["put"]["result"]): string {
  return isBusinessError(result) ? result.ucp.status : result.id;
}

export async function serve(request: Request, data: unknown): Promise<number | undefined> {
  const guarded = await rest.with(seats).guard("create_trip", request);
  if (guarded.ok) return guarded.value.body.seat ?? guarded.value.headers["request-id"].length;
  const reply = rest.validateResponse("create_trip", { status: 201 });
  if (reply.ok && reply.value.status === 201 && !isBusinessError(reply.value.body)) return reply.value.body.id.length;
  const call = embedded.with(seats).validateRequest(data);
  // @ts-expect-error A result must suit its method.
  mcp.toolResult("put", { trip: { id: "1", to: "Oslo" } });
  return call.ok ? call.value.params.trip.seat : call.error.code;
}
`;

test("the types follow the view, narrow, and gain an extension's fields", () => {
  writeFileSync(join(folder, "consumer.mts"), CONSUMER);
  const tsc = join(import.meta.dirname, "../../../../node_modules/typescript/bin/tsc");
  const args = [tsc, "--noEmit", "--strict", "--module", "nodenext", "consumer.mts"];
  expect(spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8" })).toMatchObject({
    status: 0,
    stdout: "",
  });
});
