import { type Context, ProtocolError } from "@ucp/server";
import type { Fault, HandlerCall, Payload } from "./faults/fault.js";
import type { RequestLog } from "./log.js";
import { unknownName } from "./options.js";
import { SCENARIOS, trafficScenarios } from "./scenarios.js";
import type { Shop } from "./shop/shop.js";
import { unknownFields } from "./unknown-fields.js";

type Handler = (...inputs: Payload[]) => Payload;

const snakeCase = (name: string): string => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

function scenariosOf(request: Request, always: readonly string[]): Set<string> {
  const asked = request.headers.get("mock-scenario")?.match(/[^\s,]+/g) ?? [];
  const unknown = unknownName("scenario", asked, Object.keys(SCENARIOS));
  if (unknown) throw new ProtocolError("invalid_request", unknown.join(" "));
  return new Set([...always, ...asked]);
}

/** The shop's handlers as the server takes them, with the scenarios and the faults around each. */
export function serverHandlers(
  shop: Shop,
  always: readonly string[],
  faults: readonly Fault[],
  log: RequestLog,
) {
  const groups = Object.entries<Record<string, Handler>>(shop.capabilities);
  const byOperation = new Map(
    groups.flatMap(([, group]) => Object.entries(group).map(([name, one]) => [snakeCase(name), one])),
  );
  const playTraffic = trafficScenarios();

  async function handle(...inputs: Payload[]): Promise<Payload> {
    const context: Context<unknown> = inputs.pop();
    const scenarios = scenariosOf(context.request, always);
    await playTraffic(scenarios);
    const run = async (call: HandlerCall, [fault, ...later]: readonly Fault[]): Promise<Payload> => {
      if (fault?.handler) return fault.handler(call, (changed) => run({ ...call, ...changed }, later));
      if (fault) return run(call, later);
      const given = [call.id, call.body].filter((input) => input !== undefined);
      // Through JSON, which drops what is undefined, and shares nothing with the shop's state.
      return JSON.parse(
        JSON.stringify(byOperation.get(call.operation)?.(...given, { ...call.context, scenarios })),
      );
    };
    const id = inputs.find((input) => typeof input === "string");
    const body = inputs.find((input) => typeof input === "object");
    log.note(context.request, ...unknownFields(context.operation, body));
    const result = await run({ operation: context.operation, id, body, context, shop }, faults);
    log.noteResult(context.request, result);
    return result;
  }

  return Object.fromEntries(
    groups.map(([capability, group]) => [
      capability,
      Object.fromEntries(Object.keys(group).map((name) => [name, handle])),
    ]),
  );
}
