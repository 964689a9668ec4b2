import { MAX_ISSUES } from "@ucp/protocol/json/issue";
import { nearestName } from "@ucp/protocol/json/nearest-name";
import { isObject } from "@ucp/protocol/json/value";
import {
  applicable,
  branchesTaken,
  catchAllsOf,
  declarationsOf,
  fieldNamesOf,
  isClosable,
  isOmitted,
  omittedFieldIssue,
} from "@ucp/standalone/json-schema/applicable";
import type { Lookup, Schema } from "@ucp/standalone/json-schema/schema";
import { rememberingVerdicts } from "@ucp/standalone/validators/once";
import { LIMITS } from "../load/parse.js";
import { compileWhenWarm } from "./compile-when-warm.js";
import type { CompiledValidator, Issue } from "./index.js";
import { safePattern } from "./patterns/safe-pattern.js";

type Path = Issue["path"];

export interface FieldIssue extends Issue {
  /** The absent field that this one probably misspells. */
  meant?: Path;
}

/** The protocol's own namespace, which any object may carry and which stays open for later versions. */
export const RESERVED_MEMBER = "ucp";

/**
 * Finds unknown and omitted fields by walking a value beside every schema that applies to it.
 * Unlike `additionalProperties`, that sees the fields of all `allOf` branches and extensions at any depth.
 */
export class FieldChecker {
  readonly #tests = new Map<Schema, CompiledValidator>();

  constructor(
    readonly lookup: Lookup,
    readonly options: { formats: boolean; strict: boolean },
  ) {}

  issuesOf(schema: Schema, value: unknown): FieldIssue[] {
    const issues: FieldIssue[] = [];
    rememberingVerdicts(() => this.#visit([schema], value, [], issues));
    return issues;
  }

  #visit(schemas: readonly Schema[], value: unknown, path: Path, issues: FieldIssue[]): void {
    if (typeof value !== "object" || value === null || schemas.length === 0 || path.length > LIMITS.depth)
      return;
    const parts = applicable(schemas, this.lookup, (schema) =>
      branchesTaken(schema, value, (branch) => this.#holds(branch, value)),
    );
    if (Array.isArray(value)) {
      for (const [index, item] of value.entries()) {
        const forItem = parts.map((part) => part.prefixItems?.[index] ?? part.items ?? true);
        this.#visit(forItem, item, [...path, index], issues);
      }
      return;
    }
    const isClosed = this.options.strict && path.at(-1) !== RESERVED_MEMBER && isClosable(parts);
    for (const [name, member] of Object.entries(value)) {
      if (issues.length >= MAX_ISSUES) return;
      const declared = declarationsOf(parts, name, safePattern);
      const at = [...path, name];
      if (declared.length > 0) this.#visit(declared, member, at, issues);
      else if (isOmitted(parts, name)) issues.push(omittedFieldIssue(at));
      else if (!isClosed) this.#visit(catchAllsOf(parts), member, at, issues);
      else if (
        !(name === RESERVED_MEMBER && isObject(member)) &&
        !parts.some((part) => part.required?.includes(name))
      ) {
        const absent = fieldNamesOf(parts).filter((field) => !Object.hasOwn(value, field));
        issues.push(unknownField(path, name, absent));
      }
    }
  }

  #holds(schema: Schema, value: unknown): boolean {
    const test = this.#tests.get(schema) ?? compileWhenWarm(schema, this.lookup, this.options.formats);
    this.#tests.set(schema, test);
    return test.is(value);
  }
}

function unknownField(parent: Path, name: string, candidates: readonly string[]): FieldIssue {
  const nearest = nearestName(name, candidates);
  const message = `Unknown field ${JSON.stringify(name.slice(0, 80))}.${nearest ? ` Did you mean "${nearest}"?` : ""}`;
  return {
    path: [...parent, name],
    code: "unknown_field",
    message,
    ...(nearest && { meant: [...parent, nearest] }),
  };
}
