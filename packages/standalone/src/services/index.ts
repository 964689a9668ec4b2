// Bundled into each generated `services/runtime.js`. It may use web-standard APIs, and nothing of Node's.
export { httpService } from "./http.js";
export { businessErrorMaker, isBusinessError } from "./messages.js";
export { rpcService } from "./rpc.js";
export { compactTools } from "./tools.js";
