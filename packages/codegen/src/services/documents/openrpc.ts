import { childOf, type JsonObject, type Model, type OutputFile, rootOf } from "@ucp/core";
import {
  type RpcMethod,
  type RpcService,
  type Service,
  servicesFor,
  withDefaultUrl,
} from "@ucp/core/services";
import { Components } from "./components.js";
import { activeExtensions, type ExportOptions } from "./selection.js";
import { documentFiles, infoOf, membersAt } from "./source.js";

/** Prints each MCP and embedded service as a self-contained OpenRPC document, under `openrpc/`. */
export function emitOpenRpc(
  model: Model,
  services: readonly Service[],
  options: ExportOptions = {},
): OutputFile[] {
  const extensions = activeExtensions(model, options.capabilities);
  const selected = servicesFor(services, options.capabilities).filter((one) => one.transport !== "rest");
  return documentFiles("openrpc", selected, (service) =>
    documentOf(service, new Components(model, extensions, "#/components/schemas/")),
  );
}

function documentOf(service: RpcService, components: Components): JsonObject {
  const root = rootOf(service.document);
  const { openrpc = "1.3.2", servers, externalDocs, ...others } = membersAt(root);
  const methods = service.methods.map((method) => methodOf(method, components));
  return {
    openrpc,
    info: infoOf(service),
    // OpenRPC's own tools refuse a URL that is still a template.
    ...(Array.isArray(servers) && { servers: servers.map(withDefaultUrl) }),
    ...(externalDocs && { externalDocs }),
    ...Object.fromEntries(Object.entries(others).filter(([key]) => key.startsWith("x-"))),
    methods,
    components: {
      ...membersAt(childOf(root, "components"), "schemas", "contentDescriptors"),
      schemas: components.all(),
    },
  };
}

function methodOf({ name, site, params, byNameOnly, result }: RpcMethod, components: Components): JsonObject {
  return {
    ...membersAt(site, "params", "result"),
    ...(byNameOnly && { paramStructure: "by-name" }),
    params: params.map((param) => ({ ...membersAt(param.site), schema: components.schemaOf(param.payload) })),
    ...(result && {
      result: {
        ...membersAt(result.site),
        name: result.name,
        schema: components.namedSchemaOf(result.payload, `${name} result`),
      },
    }),
  };
}
