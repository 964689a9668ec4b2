import { createRequire } from "node:module";

const require = createRequire(import.meta.url);

// These load on first use: a run over clean JSON needs none, and each costs tens of milliseconds.
export function jsoncParser(): typeof import("jsonc-parser") {
  return require("jsonc-parser");
}

export function yamlParser(): typeof import("yaml") {
  return require("yaml");
}

export function linearRegExps(): typeof import("re2js") {
  return require("re2js");
}
