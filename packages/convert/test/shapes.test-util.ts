import { buildModel, loadSchemas, refTo } from "@ucp/core";
import { loadServices, schemaRootsOf } from "@ucp/core/services";
import { compileValidator } from "@ucp/core/validate";

export const [OLD, NEW] = ["2026-04-08", "2026-08-25"];

const PROFILES = {
  [OLD]: { response: "ProfileSchemaBusinessProfile", request: "ProfileSchemaPlatformProfile" },
  [NEW]: { response: "ProfileBusinessSchemaResponse", request: "ProfilePlatformSchemaResponse" },
};

function load(release) {
  const set = loadSchemas({ release });
  const services = loadServices(set).filter(({ transport }) => transport === "rest");
  const model = buildModel(set, { extraRoots: schemaRootsOf(services) });
  // As published, a store matches both kinds of destination, so the union refuses every one.
  const lookup = (ref) => {
    const schema = model.lookup(ref);
    if (release !== OLD || !/FulfillmentDestination/.test(ref) || !schema?.oneOf) return schema;
    const { oneOf, ...others } = schema;
    return { ...others, anyOf: oneOf };
  };
  const relaxed = new Map();
  const cached = (ref) => relaxed.get(ref) ?? relaxed.set(ref, lookup(ref)).get(ref);
  return { model, lookup: cached, methods: services.flatMap(({ methods }) => methods), shapes: new Map() };
}

const releases = { [OLD]: load(OLD), [NEW]: load(NEW) };

function baseOf({ model, methods }, release, operation, direction) {
  if (operation === "profile") return [{ $ref: refTo(PROFILES[release][direction]) }];
  const method = methods.find(({ name }) => name === operation);
  const payload = direction === "request" ? method.body?.payload : method.responses[0].content.payload;
  if (!payload) return [];
  const isAt = (view) =>
    view.direction === direction && [method.op, direction === "response" && "read"].includes(view.op);
  const shape = model.capabilities
    .find(({ name }) => method.capabilities.includes(name))
    ?.shapes.find(({ view }) => isAt(view));
  return [shape ? { $ref: refTo(shape.definition.name) } : model.project(payload.key, payload.view)];
}

/** The schema and validator of a successful body, with the extensions that `wants` picks. A profile's request is a platform's. */
export function shapeOf(release, operation, direction, wants = () => true) {
  const loaded = releases[release];
  const [base] = baseOf(loaded, release, operation, direction);
  if (!base) return undefined;
  const added = loaded.model.extensions
    .filter(({ exportName }) => wants(exportName))
    .flatMap(({ additions }) => additions.filter((one) => refTo(one.base.name) === base.$ref));
  return validatorOf(release, {
    allOf: [base, ...added.map(({ extended }) => ({ $ref: refTo(extended.name) }))],
  });
}

export function validatorOf(release, schema) {
  const { lookup, shapes } = releases[release];
  const key = JSON.stringify(schema);
  if (!shapes.has(key)) {
    const { validate } = compileValidator(schema, lookup);
    shapes.set(key, { schema, lookup, issuesOf: (value) => validate(value).issues ?? [] });
  }
  return shapes.get(key);
}

/** The extensions that both releases have, and that a payload need not use. */
export const isShared = (name) => ["fulfillment", "discount", "buyerConsent", "cart"].includes(name);
