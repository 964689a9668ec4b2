import { type Diagnostic, DiagnosticError, errorDiagnostic, type Model, type SourceOptions } from "@ucp/core";
import type { Issue } from "@ucp/protocol/json/issue";
import type { Json } from "@ucp/protocol/json/value";
import { toJsonPath } from "@ucp/protocol/json-path/format";
import { checkRequestRules, checkResponseRules } from "@ucp/protocol/rules/check-rules";
import type { Schema } from "@ucp/standalone/json-schema/schema";
import { Drawing, featuredIn } from "./draw.js";
import { type InvalidSample, withMistake } from "./mistakes.js";
import { applyOverride, type Override, overridesOf } from "./overrides.js";
import { Random } from "./random.js";
import { Scene } from "./scene.js";
import { settle } from "./settle.js";
import { modelOf, type Subject, subjectOf } from "./subject.js";

export interface SampleOptions extends SourceOptions {
  /** A whole number. The same seed gives the same payload. The default is 1. */
  seed?: number | undefined;
  /** Extensions to apply, such as `discount`. Those in `extensions` apply without being named. */
  with?: readonly string[] | undefined;
  /** Values by place, such as `{ "line_items[0].quantity": 3 }`. `undefined` removes. Totals follow. */
  set?: Readonly<Record<string, unknown>> | undefined;
}

const ATTEMPTS = 60;

/** Draws any number of samples of one type. */
export class Sampler {
  readonly #subject: Subject;
  readonly #featured: ReadonlySet<Schema>;

  constructor(model: Model, type: string, options: SampleOptions) {
    const withOwn = options.source === undefined;
    this.#subject = subjectOf(model, type, options.with ?? [], withOwn);
    this.#featured = featuredIn(this.#subject);
  }

  valid({ seed = 1, set = {} }: SampleOptions): Json {
    if (!Number.isSafeInteger(seed)) {
      throw new DiagnosticError(errorDiagnostic("usage", `${seed} is no seed.`, "Give a whole number."));
    }
    const random = new Random(seed);
    const overrides = overridesOf(set);
    let faults: Diagnostic[] | undefined;
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const drawn = this.#draw(random, overrides);
      if (!Array.isArray(drawn)) return drawn.value;
      if (!faults || drawn.length < faults.length) faults = drawn;
    }
    throw new DiagnosticError(faults ?? []);
  }

  invalid(options: SampleOptions): InvalidSample {
    const found = withMistake(this.#subject, this.valid(options), new Random(-(options.seed ?? 1)));
    if (found) return found;
    const message = `No single mistake makes this ${this.#subject.definition.name} invalid.`;
    throw new DiagnosticError(
      errorDiagnostic("no-sample", message, "Choose a type that constrains its values."),
    );
  }

  #draw(random: Random, overrides: readonly Override[]): { value: Json } | Diagnostic[] {
    const { schema, version, definition, view, capabilities } = this.#subject;
    const isRequest = (view ?? definition.view)?.direction === "request";
    const asked = Object.fromEntries(overrides.map(({ path, value }) => [path.join("."), value]));
    const scene = new Scene(random, version, isRequest, capabilities, asked);
    const place = { name: definition.thing, depth: 0, hint: undefined };
    const value = new Drawing(this.#subject, scene, this.#featured).value([schema], place);
    const remedy = overrides.length > 0 ? "Change what you set." : "Run ucpc lint on the schemas.";
    const fault = (reason: string): Diagnostic =>
      errorDiagnostic("no-sample", `No valid ${definition.name} was found. ${reason}`.trim(), remedy);
    if (value === undefined) return [fault("")];

    const unreached = overrides.flatMap((override) => applyOverride(value, override) ?? []);
    if (unreached.length > 0) return unreached.map((path) => fault(`It has nothing at ${path}.`));
    settle(value, version, random.pick([0, 8, 10, 19]));
    // An amount that was asked for wins over one that was worked out.
    for (const override of overrides) if (override.value !== undefined) applyOverride(value, override);
    const issues = this.#issuesIn(value);
    return issues.length > 0
      ? issues.map(({ path, message }) => fault(`${toJsonPath(path)}: ${message}`))
      : { value };
  }

  #issuesIn(value: Json): readonly Issue[] {
    const { validator, view, version } = this.#subject;
    const result = validator.validate(value);
    if (!result.ok) return result.issues;
    if (view?.direction === "request") return checkRequestRules(value, { version, operation: view.op });
    return view ? checkResponseRules(value, { version }) : [];
  }
}

const models = new Map<string, Model>();
const samplers = new Map<string, Sampler>();

/** Schemas are read once in a process, since a test suite asks for many samples. */
function samplerFor(type: string, options: SampleOptions): Sampler {
  const { source, release, extensions } = options;
  const modelKey = JSON.stringify([source, release, extensions]);
  const model = models.get(modelKey) ?? modelOf({ source, release, extensions });
  models.set(modelKey, model);
  const key = JSON.stringify([modelKey, type, options.with]);
  const sampler = samplers.get(key) ?? new Sampler(model, type, options);
  samplers.set(key, sampler);
  return sampler;
}

/** A lifelike payload that keeps its schema and UCP's rules. It throws a `DiagnosticError` if there is none. */
export function sample<T = unknown>(type: string, options: SampleOptions = {}): T {
  return samplerFor(type, options).valid(options) as T;
}

/** The same payload with one mistake in it, and what that is. */
export function invalidSample(type: string, options: SampleOptions = {}): InvalidSample {
  return samplerFor(type, options).invalid(options);
}
