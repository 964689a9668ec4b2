export { emitCompactMcp, emitMcp } from "./documents/mcp.js";
export { emitOpenApi } from "./documents/openapi.js";
export { emitOpenRpc } from "./documents/openrpc.js";
export type { ExportOptions } from "./documents/selection.js";
export * from "./emit-services.js";
