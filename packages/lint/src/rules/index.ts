import type { Rule } from "../lint/rule.js";
import * as annotations from "./annotations.js";
import * as composition from "./composition.js";
import * as conventions from "./conventions.js";
import * as extensions from "./extensions.js";
import * as identity from "./identity.js";
import * as portability from "./portability.js";
import * as profiles from "./profiles.js";
import * as references from "./references.js";
import * as requires from "./requires.js";
import * as samples from "./samples.js";
import * as satisfiability from "./satisfiability.js";
import * as services from "./services.js";
import * as syntax from "./syntax.js";

/** Each module exports rules and nothing else, so exporting a rule registers it. */
const MODULES: readonly Record<string, Rule>[] = [
  annotations,
  composition,
  conventions,
  extensions,
  identity,
  portability,
  profiles,
  references,
  requires,
  samples,
  satisfiability,
  services,
  syntax,
];

/** In the order of their codes, which puts ucp-schema's numbered ones first. */
export const RULES: readonly Rule[] = MODULES.flatMap((module) => Object.values(module)).sort(
  (left, right) => (left.code < right.code ? -1 : 1),
);
