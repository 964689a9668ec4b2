import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

// Both load on first use: a run over clean JSON needs neither, and each costs tens of milliseconds.
export function jsoncParser(): typeof import("jsonc-parser") {
  return require("jsonc-parser");
}

export function yamlParser(): typeof import("yaml") {
  return require("yaml");
}
