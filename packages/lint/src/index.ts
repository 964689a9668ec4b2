export * from "./entry-points/diff.js";
export * from "./entry-points/report.js";
export * from "./lint/index.js";
