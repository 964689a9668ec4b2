export { type CompileOptions, compileValidator } from "./compile.js";
export type { Issue, ValidationResult } from "./standalone/issue.js";
export { isSecretPath } from "./standalone/secrets.js";
export type { CompiledValidator } from "./standalone/verdict.js";
