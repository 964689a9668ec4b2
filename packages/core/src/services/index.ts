export { checkOpenRpcDocuments, withDefaultUrl } from "./check-openrpc.js";
export * from "./envelope.js";
export * from "./load-services.js";
export * from "./service.js";
