import {
  childOf,
  getMember,
  type Json,
  type JsonObject,
  type Model,
  type OutputFile,
  rootOf,
  type Site,
  setMember,
} from "@ucp/core";
import {
  type Content,
  type HttpOperation,
  type HttpService,
  type Parameter,
  type Service,
  servicesFor,
} from "@ucp/core/services";
import { Components } from "./components.js";
import { activeExtensions, type ExportOptions } from "./selection.js";
import { documentFiles, infoOf, membersAt } from "./source.js";

/** These are written out where they are used, in the view that applies there. */
const INLINED = ["schemas", "parameters", "headers", "requestBodies", "responses", "pathItems", "callbacks"];

/** Prints each REST service as a self-contained OpenAPI 3.1 document, under `openapi/`. */
export function emitOpenApi(
  model: Model,
  services: readonly Service[],
  options: ExportOptions = {},
): OutputFile[] {
  const extensions = activeExtensions(model, options.capabilities);
  const selected = servicesFor(services, options.capabilities).filter((one) => one.transport === "rest");
  return documentFiles("openapi", selected, (service) =>
    documentOf(service, new Components(model, extensions, "#/components/schemas/")),
  );
}

function documentOf(service: HttpService, components: Components): JsonObject {
  const root = rootOf(service.document);
  const paths: Record<string, JsonObject> = {};
  const webhooks: Record<string, JsonObject> = {};
  for (const operation of service.methods) {
    const section = operation.isWebhook ? webhooks : paths;
    const { document, pointer } = operation.site;
    const item = { document, pointer: pointer.slice(0, pointer.lastIndexOf("/")) };
    const { servers } = membersAt(item);
    setMember(section, operation.path, {
      ...(servers && { servers }),
      ...getMember(section, operation.path),
      [operation.method.toLowerCase()]: operationOf(operation, components),
    });
  }
  return {
    openapi: "3.1.0",
    info: infoOf(service),
    ...membersAt(root, "openapi", "info", "paths", "webhooks", "components", "$schema", "$id"),
    paths,
    ...(Object.keys(webhooks).length > 0 && { webhooks }),
    components: { ...membersAt(childOf(root, "components"), ...INLINED), schemas: components.all() },
  };
}

function operationOf(
  { name, site, parameters, body, responses }: HttpOperation,
  components: Components,
): JsonObject {
  const contentOf = (holder: Site, { mediaType, payload }: Content, schemaName: string): Json => ({
    [mediaType]: {
      ...membersAt(childOf(holder, "content", mediaType), "schema", "encoding"),
      ...(payload && { schema: components.namedSchemaOf(payload, schemaName) }),
    },
  });
  const parameterOf = ({ site: at, payload, required }: Parameter): JsonObject => {
    const schema = components.schemaOf(payload);
    const [mediaType] = Object.keys(membersAt(childOf(at, "content")));
    const form: JsonObject = mediaType === undefined ? { schema } : { content: { [mediaType]: { schema } } };
    return { ...membersAt(at, "schema", "content"), required, ...form };
  };
  const described = responses.map(({ status, site: at, description = "", headers, content }, index) => [
    status,
    {
      ...membersAt(at, "headers", "content"),
      description,
      ...(headers.length > 0 && {
        headers: Object.fromEntries(headers.map((one) => [one.name, parameterOf(one)])),
      }),
      ...(content && { content: contentOf(at, content, `${name} ${index === 0 ? "" : status} response`) }),
    },
  ]);
  return {
    ...membersAt(site, "parameters", "requestBody", "responses", "callbacks"),
    ...(parameters.length > 0 && { parameters: parameters.map(parameterOf) }),
    ...(body && {
      requestBody: { ...membersAt(body.site), content: contentOf(body.site, body, `${name} request`) },
    }),
    ...(described.length > 0 && { responses: Object.fromEntries(described) }),
  };
}
