import type { Lookup, Schema } from "@ucp/standalone/json-schema/schema";
import type { Composition } from "../compose/capability-graph.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { RuntimeValidator } from "../find/options.js";
import type { Workspace } from "../find/workspace.js";
import { keyOf, type Site } from "../load/document.js";
import { flatten } from "../normalize/flatten.js";
import { checkReachable } from "../normalize/loops.js";
import { Projection } from "../project/projection.js";
import type { View } from "../project/view.js";
import type { Outline } from "../services/payload-checker.js";
import { compileChecks } from "../validate/compile-checks.js";
import { Adviser } from "./advice.js";
import { rememberShape } from "./row-shape.js";

export interface CandidateFacts {
  readonly description: string;
  /** The flags that would choose it. */
  readonly flags: string;
  readonly view: View;
  readonly entries: readonly Site[];
  /** Set for a capability's own payloads, to which the rules in prose apply. */
  readonly composition?: Composition | undefined;
  readonly unchecked?: readonly string[];
  readonly warnings?: readonly Diagnostic[];
}

/** One thing that a payload might be. It is projected and compiled only when it is asked for. */
export class Candidate {
  #outline: Promise<Outline> | undefined;
  #validator: Promise<RuntimeValidator> | undefined;

  constructor(
    readonly workspace: Workspace,
    readonly facts: CandidateFacts,
  ) {}

  outline(): Promise<Outline> {
    this.#outline ??= this.workspace.settle(() => {
      const { properties = {}, required = [] } = flatten(this.#schema(), this.#newLookup()) || {};
      return { fields: new Set(Object.keys(properties)), required };
    });
    return this.#outline;
  }

  validator(): Promise<RuntimeValidator> {
    this.#validator ??= this.#compile();
    return this.#validator;
  }

  async #compile(): Promise<RuntimeValidator> {
    const { set, options } = this.workspace;
    const { description, view, entries, composition, unchecked = [], warnings = [] } = this.facts;
    options.trace?.("resolve", `resolving for ${view.direction}/${view.op}`);
    const lookup = await this.workspace.settle(() => {
      const attempt = this.#newLookup();
      // A shipped release is known to be sound, so its files are read only as values reach them.
      if (!set.documents.every(({ release }) => release)) checkReachable(set, entries.map(keyOf), attempt);
      return attempt;
    });
    let checks = compileChecks(this.#schema(), lookup, options);
    if (composition && view.direction === "request" && options.infer !== false) {
      const { orServiceBody } = await import("./service-body.js");
      checks = orServiceBody(checks, await this.outline(), composition, view.op, options);
    }
    const { is, validate } = checks;
    // A shipped release's own blemishes are nothing that the user can mend.
    const shipped = new Set(set.documents.filter(({ release }) => release).map(({ file }) => file));
    const own = set.diagnostics.filter(({ place }) => !shipped.has(place?.file ?? ""));
    const adviser = composition && new Adviser(this.workspace, composition, view, entries);
    const advise = adviser && ((value: unknown) => adviser.issuesOf(value));
    const validator = { is, validate, advise, description, unchecked, warnings: [...own, ...warnings] };
    rememberShape(validator, this.#schema(), lookup);
    return validator;
  }

  #newLookup(): Lookup {
    const { set, options } = this.workspace;
    return new Projection(set, this.facts.view, { includeFuture: options.includeFuture }).lookup;
  }

  #schema(): Schema {
    const refs = this.facts.entries.map((site) => ({ $ref: keyOf(site) }));
    return refs.length === 1 && refs[0] ? refs[0] : { allOf: refs };
  }
}
