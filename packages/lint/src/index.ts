export * from "./diff/index.js";
export * from "./lint/index.js";
export * from "./report/index.js";
