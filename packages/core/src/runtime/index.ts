export { authorityFault } from "./authority.js";
export { type Declaration, type DeclaredCapability, declarationOf } from "./declaration.js";
export type { FetchOptions } from "./download.js";
export { IN_PAYLOAD } from "./listing.js";
export type { RuntimeOptions, RuntimeValidator, Selection } from "./options.js";
export { placesInPayload } from "./payload-places.js";
export { composeSchema, type PrintedSchema, type ResolveOptions, resolveSchema } from "./resolve.js";
export { type PayloadOptions, UcpRuntime } from "./runtime.js";
