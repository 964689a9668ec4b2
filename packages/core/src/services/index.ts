export { checkOpenRpcDocuments, withDefaultUrl } from "./check-openrpc.js";
export * from "./envelope.js";
export { loadServices, type ServiceOptions } from "./load-services.js";
export * from "./service.js";
