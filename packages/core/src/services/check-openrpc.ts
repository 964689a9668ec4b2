import { isObject, type Json, type JsonObject } from "@ucp/protocol/json/value";
import { type Document, placeOf } from "../load/document.js";
import type { SchemaSet } from "../load/schema-set.js";

interface MetaSchemaFault {
  readonly instancePath?: string;
  readonly dataPath?: string;
  readonly keyword: string;
  readonly message?: string;
  readonly params?: { readonly additionalProperty?: string };
}

/** Checks the set's OpenRPC documents against that format's meta-schema, and reports to the set. */
export async function checkOpenRpcDocuments(
  set: SchemaSet,
  include: (document: Document) => boolean = () => true,
): Promise<void> {
  const documents = set.documents.filter((document) => document.kind === "openrpc" && include(document));
  if (documents.length === 0) return;
  const { validateOpenRPCDocument } = await import("@open-rpc/schema-utils-js");
  for (const document of documents) {
    const verdict = validateOpenRPCDocument(asPublished(document.value as JsonObject) as never);
    if (verdict === true) continue;
    const { pointer, text } = deepestFault(verdict.message);
    set.report({
      code: "invalid-openrpc",
      severity: "error",
      message: `This is not valid OpenRPC: it ${text}.`,
      remedy: "Correct it by the OpenRPC specification. A member of your own must start with x-.",
      place: placeOf({ document, pointer }),
    });
  }
}

/** Sources get their version when they are published, and their server URL when they are deployed. */
function asPublished(root: JsonObject): JsonObject {
  const { info, servers } = root;
  return {
    ...root,
    ...(isObject(info) && { info: { version: "unreleased", ...info } }),
    ...(Array.isArray(servers) && { servers: servers.map(withDefaultUrl) }),
  };
}

/** An OpenRPC server with each `{variable}` in its URL replaced by that variable's default. */
export function withDefaultUrl(server: Json): Json {
  if (!isObject(server) || typeof server.url !== "string") return server;
  const { variables, ...rest } = server;
  const url = server.url.replace(/\{([^{}]+)\}/g, (_, name: string) => {
    const variable = isObject(variables) ? variables[name] : undefined;
    return isObject(variable) && typeof variable.default === "string"
      ? variable.default
      : `https://${name}.invalid`;
  });
  return { ...rest, url };
}

/** The library gives Ajv's errors only as JSON inside its message. The deepest is the most specific. */
function deepestFault(message: string): { pointer: string; text: string } {
  let faults: MetaSchemaFault[];
  try {
    faults = JSON.parse(message.slice(message.indexOf("["), message.lastIndexOf("]") + 1));
  } catch {
    faults = [];
  }
  const located = faults.map((fault) => ({
    fault,
    pointer: fault.instancePath ?? pointerOf(fault.dataPath ?? ""),
  }));
  const depth = (pointer: string): number => pointer.split("/").length;
  const [deepest] = located.sort((left, right) => depth(right.pointer) - depth(left.pointer));
  const extra = deepest?.fault.params?.additionalProperty;
  const text = extra === undefined ? deepest?.fault.message : `may not have "${extra}"`;
  return { pointer: deepest?.pointer ?? "", text: text ?? "does not match the meta-schema" };
}

function pointerOf(dataPath: string): string {
  return dataPath.replace(/\.([\w$]+)|\['?(.*?)'?\]/g, (_, name?: string, key?: string) => `/${name ?? key}`);
}
