import { isObject, type JsonObject, textOf } from "@ucp/protocol/json/value";
import { childOf, type Document, keyOf, rootOf, valueAt } from "../load/document.js";
import type { SchemaSet } from "../load/schema-set.js";
import { declaredName } from "../outline/capabilities.js";
import type { Direction } from "../project/view.js";
import { Binder, type BindingContext } from "./binder.js";
import { keyedNodes, listedNodes, nameOf, nodeAt, reportMalformed, type ServiceNode } from "./nodes.js";
import type { Parameter, RpcMethod, RpcService } from "./service.js";

/** An OpenRPC document, or the bare list of OpenRPC methods that early releases have. */
export function isRpcDocument({ kind, value }: Document): boolean {
  if (kind === "openrpc") return true;
  const methods = isObject(value) ? value.methods : undefined;
  return Array.isArray(methods) && methods.some((one) => isObject(one) && "name" in one && "params" in one);
}

/** One service's methods before they are bound. */
export interface RpcOutline {
  readonly document: Document;
  readonly transport: RpcService["transport"];
  readonly nodes: ServiceNode[];
}

/** A service with no server, whose peers notify or delegate to each other, is an embedded one. */
export function outlineRpc(set: SchemaSet, document: Document): RpcOutline {
  const root = document.value as JsonObject;
  const nodes = listedNodes(set, childOf(rootOf(document), "methods"), "method");
  const hasServer = Array.isArray(root.servers) && root.servers.length > 0;
  const delegates = "delegations" in root || "x-delegations" in root;
  const notifies = nodes.some(({ value }) => value.result === undefined);
  return { document, nodes, transport: !hasServer && (delegates || notifies) ? "embedded" : "mcp" };
}

/** Adds the methods under an extension's `embedded` keyword that no service document refers to. */
export function addContributedMethods(set: SchemaSet, outlines: readonly RpcOutline[]): void {
  const embedded = outlines.filter(({ transport }) => transport === "embedded");
  if (embedded.length === 0) return;
  const listed = new Set(outlines.flatMap(({ nodes }) => nodes.map(({ site }) => keyOf(site))));
  const family = ({ value }: ServiceNode): string | undefined => textOf(value.name)?.split(".")[0];
  for (const document of set.documents.filter((one) => declaredName(one) !== undefined)) {
    const site = childOf(rootOf(document), "embedded", "methods");
    const nodes = Array.isArray(valueAt(site))
      ? listedNodes(set, site, "method")
      : keyedNodes(set, site, "method").map(([, node]) => node);
    for (const node of nodes.filter((one) => !listed.has(keyOf(one.site)))) {
      const related = embedded.find((outline) =>
        outline.nodes.some((other) => family(other) === family(node)),
      );
      (related ?? embedded[0])?.nodes.push(node);
    }
  }
}

export function readRpcMethods(context: BindingContext, { nodes, transport }: RpcOutline): RpcMethod[] {
  const methods = nodes.flatMap((node) => readMethod(context, node, transport === "embedded") ?? []);
  return methods.map((method) =>
    method.capabilities.length > 0
      ? method
      : { ...method, capabilities: familyCapabilities(method, methods) },
  );
}

function readMethod(context: BindingContext, node: ServiceNode, isEmbedded: boolean): RpcMethod | undefined {
  const { set } = context;
  const { site, value } = node;
  const name = nameOf(set, node, "method");
  if (name === undefined) return undefined;
  const binder = new Binder(context);
  const describe = (part: ServiceNode, partName: string, direction: Direction): Parameter => ({
    name: partName,
    site: part.site,
    required: part.value.required === true,
    description: textOf(part.value.description) ?? textOf(part.value.summary),
    payload: binder.payloadOf(part, direction),
  });
  // Embedded, the business calls with its own state, and the host answers with changes to that state.
  const [sent, returned] = isEmbedded
    ? (["response", "request"] as const)
    : (["request", "response"] as const);
  const params = new Map<string, Parameter>();
  for (const param of listedNodes(set, childOf(site, "params"), "param")) {
    const paramName = nameOf(set, param, "param");
    if (paramName === undefined) continue;
    if (!params.has(paramName)) params.set(paramName, describe(param, paramName, sent));
    else reportMalformed(set, param.site, `"${name}" has two params called "${paramName}".`, "Rename one.");
  }
  const resultNode = value.result === undefined ? undefined : nodeAt(set, childOf(site, "result"), "result");
  const result = resultNode && describe(resultNode, textOf(resultNode.value.name) ?? "result", returned);
  const evidence = isEmbedded ? { names: [], implied: result ? "update" : "read" } : { names: [name] };
  return {
    kind: "rpc",
    name,
    site,
    summary: textOf(value.summary),
    description: textOf(value.description),
    params: [...params.values()],
    byNameOnly: isEmbedded || value.paramStructure === "by-name",
    result,
    ...binder.bind(name, site, evidence),
  };
}

/** A handshake such as `ec.ready` names no capability, so it takes those that the rest of `ec.*` share. */
function familyCapabilities({ name }: RpcMethod, methods: readonly RpcMethod[]): readonly string[] {
  for (let end = name.lastIndexOf("."); end > 0; end = name.lastIndexOf(".", end - 1)) {
    const prefix = name.slice(0, end + 1);
    const family = methods.filter((other) => other.name.startsWith(prefix) && other.capabilities.length > 0);
    const shared = family[0]?.capabilities.filter((one) =>
      family.every((other) => other.capabilities.includes(one)),
    );
    if (shared) return shared;
  }
  return [];
}
