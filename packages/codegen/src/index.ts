// `emitLanguage` and `emitAjv` are only at their subpaths, because quicktype and Ajv take long to load.
export * from "./schemas/index.js";
export * from "./services/index.js";
export * from "./types/index.js";
export * from "./validators/index.js";
