import {
  checkRelease,
  type PrintedAddition,
  type PrintedDefinition,
  type PrintedExtension,
  ruleOfDefinition,
} from "./definition.js";
import type { Predicate } from "./explain/trace.js";
import { type Issue, ValidationError } from "./issue.js";
import { jsonSchemaOf } from "./json-schema.js";
import { type CompiledValidator, validatorFrom } from "./verdict.js";

type JsonSchemaConverter = (options: { target: string }) => Record<string, unknown>;

export interface Validator extends CompiledValidator {
  readonly name: string;
  /** The base, and its form under each extension. */
  readonly "~definitions": readonly PrintedDefinition[];
  parse(value: unknown): unknown;
  with(...extensions: PrintedExtension[]): Validator;
  readonly "~standard": {
    readonly version: 1;
    readonly vendor: string;
    validate(value: unknown): { value: unknown } | { issues: Issue[] };
    readonly jsonSchema: { input: JsonSchemaConverter; output: JsonSchemaConverter };
  };
}

function additionTo(
  { name, release }: PrintedDefinition,
  extension: PrintedExtension,
): PrintedAddition | null {
  if (!extension?.additions) throw new TypeError('"with" takes extensions, such as "discount".');
  checkRelease(extension, name, release);
  if (Object.hasOwn(extension.additions, name)) return extension.additions[name] ?? null;
  const bases = Object.keys(extension.additions).join(", ");
  throw new TypeError(
    `${extension.name} does not extend ${name}. It extends ${bases || "nothing generated with it"}.`,
  );
}

/** What generated code exports for a definition. */
export function createValidator(
  base: PrintedDefinition,
  additions: readonly PrintedAddition[] = [],
  predicate: Predicate = base.is,
): Validator {
  const { is, validate } = validatorFrom(predicate, (value, trace) => {
    ruleOfDefinition(base)(value, trace);
    for (const addition of additions) {
      if (!addition.is(value, 0)) ruleOfDefinition(addition.extended)(value, trace);
    }
  });
  const definitions = [base, ...additions.map(({ extended }) => extended)];
  const toJsonSchema: JsonSchemaConverter = ({ target }) => jsonSchemaOf(definitions, target);
  // Kept, so that calling `with` for each request costs a lookup.
  let extendedBy: WeakMap<PrintedExtension, Validator> | undefined;
  const extend = (extension: PrintedExtension): Validator => {
    const addition = additionTo(base, extension);
    if (!addition || additions.includes(addition)) return validator;
    const both: Predicate = (value, depth) => predicate(value, depth) && addition.is(value, depth);
    extendedBy ??= new WeakMap();
    const extended = extendedBy.get(extension) ?? createValidator(base, [...additions, addition], both);
    extendedBy.set(extension, extended);
    return extended;
  };
  const validator: Validator = {
    name: base.name,
    "~definitions": definitions,
    is,
    validate,
    parse(value) {
      const result = validate(value);
      if (result.ok) return value;
      throw new ValidationError(base.name, result.issues);
    },
    with: (...extensions) =>
      extensions.length === 0
        ? validator
        : extend(extensions[0] as PrintedExtension).with(...extensions.slice(1)),
    "~standard": {
      version: 1,
      vendor: "ucp",
      validate(value) {
        const result = validate(value);
        return result.ok ? { value } : { issues: result.issues };
      },
      jsonSchema: { input: toJsonSchema, output: toJsonSchema },
    },
  };
  return validator;
}
