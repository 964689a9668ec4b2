export * from "@ucp/validators/2026-08-25";
export * from "./helpers/index.js";
