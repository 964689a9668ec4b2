// `emitLanguage` is only at `@ucp/codegen/languages`, because quicktype takes long to load.
export * from "./schemas/index.js";
export * from "./services/index.js";
export * from "./types/index.js";
export * from "./validators/index.js";
