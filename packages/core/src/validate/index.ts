export type { Issue, ValidationResult } from "@ucp/standalone/validators/issue";
export { isSecretPath } from "@ucp/standalone/validators/secrets";
export type { CompiledValidator } from "@ucp/standalone/validators/verdict";
export { type CompileOptions, compileValidator } from "./compile.js";
