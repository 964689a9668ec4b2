import { getMember, setMember } from "@ucp/protocol/json/value";
import {
  applicable,
  catchAllsOf,
  declarationsOf,
  everyBranch,
  fieldNamesOf,
  isClosable,
  isOmitted,
} from "@ucp/standalone/json-schema/applicable";
import type { Lookup, Schema, SchemaObject } from "@ucp/standalone/json-schema/schema";
import { RESERVED_MEMBER } from "../validate/unknown-fields.js";

const MAX_WRITTEN_IN_PLACE = 10_000;

/**
 * Writes strict mode as plain JSON Schema. Each object gets `additionalProperties: false` beside a list of the
 * fields that all its branches declare, because `unevaluatedProperties` cannot see a sibling's nested fields.
 */
export class SchemaCloser {
  /** The closures of recursive schemas, which the caller adds to `$defs`. */
  readonly definitions: Record<string, Schema> = {};
  readonly #ids = new Map<SchemaObject, number>();
  readonly #open = new Set<string>();
  readonly #names = new Map<string, string>();
  #count = 0;

  constructor(
    readonly lookup: Lookup,
    /** Whether these are UCP's schemas, in which any object may carry the reserved member. */
    readonly isUcp: () => boolean,
  ) {}

  /** Adds to `printed`, the output for `schemas`, whatever closes it. */
  close(printed: Schema, schemas: readonly Schema[], isReserved = false): Schema {
    const parts = applicable(schemas, this.lookup, everyBranch);
    if (printed === false || parts.length === 0) return printed;
    const key = parts.map((part) => this.#idOf(part)).join() + (isReserved ? "!" : "");
    if (printed !== true) return this.#closeParts({ ...printed }, parts, isReserved);
    // A closure that recurs, or that would be repeated in an output already large, is written once by name.
    const isShared = ++this.#count > MAX_WRITTEN_IN_PLACE;
    if (this.#open.has(key) || this.#names.has(key)) return { $ref: `#/$defs/${this.#nameOf(key)}` };
    this.#open.add(key);
    const closed = this.#closeParts({}, parts, isReserved);
    this.#open.delete(key);
    if (isShared || this.#names.has(key)) this.definitions[this.#nameOf(key)] = closed;
    if (isShared) return { $ref: `#/$defs/${this.#nameOf(key)}` };
    return Object.keys(closed).length === 0 ? true : closed;
  }

  #nameOf(key: string): string {
    const name = this.#names.get(key) ?? `strict.${this.#names.size + 1}`;
    this.#names.set(key, name);
    return name;
  }

  #closeParts(node: SchemaObject, parts: readonly SchemaObject[], isReserved: boolean): SchemaObject {
    const isClosed = !isReserved && isClosable(parts);
    // CapabilityList a field here would loosen a rule that this very schema has for additional ones.
    const mayList = node.additionalProperties === undefined || node.additionalProperties === true;
    const properties = { ...node.properties };
    for (const name of fieldNamesOf(parts)) {
      const own = getMember(properties, name);
      const field = this.close(own ?? true, declarationsOf(parts, name), name === RESERVED_MEMBER);
      if (own !== undefined || (mayList && (isClosed || field !== true))) setMember(properties, name, field);
    }
    if (Object.keys(properties).length > 0) node.properties = properties;
    if (isClosed && mayList) {
      const patterns = parts.flatMap((part) => Object.keys(part.patternProperties ?? {}));
      const carriesReserved = !(RESERVED_MEMBER in properties) && !isOmitted(parts, RESERVED_MEMBER);
      if (carriesReserved && this.isUcp()) patterns.push(`^${RESERVED_MEMBER}$`);
      const allowed = Object.fromEntries(patterns.map((pattern) => [pattern, true]));
      if (patterns.length > 0) node.patternProperties = { ...allowed, ...node.patternProperties };
      node.additionalProperties = false;
    } else if (parts.every((part) => !part.properties) && catchAllsOf(parts).length > 0) {
      const values = this.close(node.additionalProperties ?? true, catchAllsOf(parts));
      if (values !== true) node.additionalProperties = values;
    }
    if (parts.every((part) => !part.prefixItems)) {
      const items = this.close(
        node.items ?? true,
        parts.map((part) => part.items ?? true),
      );
      if (items !== true) node.items = items;
    }
    return node;
  }

  #idOf(schema: SchemaObject): number {
    if (!this.#ids.has(schema)) this.#ids.set(schema, this.#ids.size);
    return this.#ids.get(schema) ?? 0;
  }
}
