/** The text of `services/index.d.ts`. */
export function printDeclarations(serviceTypesImport: string, extensions: readonly string[]): string {
  const types = JSON.stringify(serviceTypesImport);
  return `import type { Extension } from "../validators/index.js";
import type * as $validators from "../validators/index.js";
import type { EmbeddedMethods, Extensions, McpMethods, RestOperations } from ${types};
import type { CapabilityDescription, CompactTool, HttpService, IsBusinessError, MakeBusinessError, McpService, RpcService, ServiceOptions, ToolOptions } from "./api.js";

export type * from "./api.js";
export type * from ${types};

type $TypesOf<Added> = { [I in keyof Added]: Added[I] extends Extension<infer Types extends object> ? Types : object };
type $Listed<E> = E extends Extensions ? E : [];
/** Lets a library that is given these services apply extensions: \`($Definitions & { extensions: E })["rest"]\`. */
interface $Definitions {
  extensions: unknown;
  rest: RestOperations<$Listed<this["extensions"]>>;
  mcp: McpMethods<$Listed<this["extensions"]>>;
}
// An extension may or may not be negotiated, so the fields that it adds are optional here.
type $Perhaps<One> = One extends Extension<infer Types> ? { [Name in keyof Types]: { [Field in keyof Types[Name]]?: Types[Name][Field] } } : never;
type $Every = [${extensions.map((name) => `$Perhaps<typeof $validators.${name}>`).join(", ")}];
${printService("Rest", "HttpService", "RestOperations")}
${printService("Mcp", "McpService", "McpMethods")}
${printService("Embedded", "RpcService", "EmbeddedMethods")}

export declare const rest: Rest;
export declare const mcp: Mcp;
export declare const embedded: Embedded;

/** The protocol version of the schemas. */
export declare const version: string;
/** Every capability and extension of the schemas. */
export declare const capabilities: readonly CapabilityDescription<Extension>[];

/** The tools of \`mcp\`, with its extensions and its errata, in a form that a model can afford to read. */
export declare function compactTools(service: { readonly validateToolCall: unknown }, options?: ToolOptions): CompactTool[];
/** Makes the result of a call that failed for a business reason. It is sent as a result, not as a fault. */
export declare const businessError: MakeBusinessError;
/** Narrows a result by its \`ucp.status\`. */
export declare const isBusinessError: IsBusinessError;

export {};
`;
}

function printService(name: string, base: string, methods: string): string {
  return `
export interface ${name}<E extends Extensions = []> extends ${base}<${methods}<E>> {
  /** Exists only for the type checker: the methods with every extension of the schemas. */
  readonly "~extended"?: ${methods}<[...$Every, ...E]>;
  /** The same service, with each extension applied to the payloads that it extends. */
  with<Added extends Extension[]>(...extensions: Added): ${name}<[...E, ...$TypesOf<Added>]>;
  /** The same service with the errata, or one that strips or rejects what an operation omits. */
  withOptions(options: ServiceOptions): ${name}<E>;
  /** Exists only for the type checker. */
  readonly "~definitions"?: $Definitions;
}`;
}
