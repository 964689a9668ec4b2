import type { JsonObject } from "@ucp/protocol/json/value";
import type { Checker, HandlerValidators } from "./apply-handlers.js";

type Options = Parameters<Checker["~standard"]["jsonSchema"]["input"]>[0];

/** The checkout's JSON Schema, with a condition for each handler's instruments and declaration. */
export function handlerJsonSchema(
  checkout: Checker,
  handlers: readonly [id: string, validators: HandlerValidators][],
  options: Options,
): Record<string, unknown> {
  const section = options.target === "draft-07" ? "definitions" : "$defs";
  const schema = checkout["~standard"].jsonSchema.input(options);
  const definitions: Record<string, unknown> = { ...(schema[section] as JsonObject) };
  let embedded = 0;
  const when = (member: string, id: string, checker: Checker | undefined): object[] => {
    if (!checker) return [];
    // The handler was generated apart, so its definitions may reuse the checkout's names.
    const prefix = `Handler${++embedded}.`;
    const text = JSON.stringify(checker["~standard"].jsonSchema.input(options));
    const start = `"$ref":"#/${section}/`;
    const {
      $schema: _,
      [section]: own = {},
      ...then
    } = JSON.parse(text.replaceAll(start, () => start + prefix));
    for (const [name, definition] of Object.entries(own)) definitions[prefix + name] = definition;
    return [{ if: { required: [member], properties: { [member]: { const: id } } }, then }];
  };
  const all = (conditions: object[]): object => (conditions.length > 0 ? { allOf: conditions } : {});
  const instrument = all(handlers.flatMap(([id, handler]) => when("handler_id", id, handler.instrument)));
  const declarations = {
    items: all(handlers.flatMap(([id, handler]) => when("id", id, handler.declaration))),
  };
  const places = {
    properties: {
      payment: { properties: { instruments: { items: instrument }, handlers: declarations } },
      payment_data: instrument,
      ucp: { properties: { payment_handlers: { additionalProperties: declarations } } },
    },
  };
  return { ...schema, allOf: [...((schema.allOf as unknown[]) ?? []), places], [section]: definitions };
}
