export { authorityFault } from "@ucp/protocol/declarations/authority";
export {
  type Declaration,
  type DeclaredCapability,
  declarationOf,
} from "@ucp/protocol/declarations/capabilities";
export type { FetchOptions } from "../fetch/download.js";
export { IN_PAYLOAD } from "../find/capability-list.js";
export type { RuntimeOptions, RuntimeValidator, Selection } from "../find/options.js";
export { placesInPayload } from "../payloads/places.js";
export { type PayloadOptions, UcpRuntime } from "../payloads/ucp-runtime.js";
export {
  composeSchema,
  type PrintedSchema,
  type ResolveOptions,
  resolveSchema,
} from "../resolve/resolve-schema.js";
