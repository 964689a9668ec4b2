import type { WireIssue } from "@ucp/protocol/messages/json-rpc";
import { applicable, everyBranch, fieldNamesOf } from "@ucp/standalone/json-schema/applicable";
import { markErrata } from "@ucp/standalone/json-schema/errata";
import { type Lookup, mapSubschemas, type Schema } from "@ucp/standalone/json-schema/schema";
import { keyOf, rootOf } from "../load/document.js";
import type { SchemaSet } from "../load/schema-set.js";
import { declaredName, entryFor, extensionEntryFor, extensionPoints } from "../outline/capabilities.js";
import { Projection } from "../project/projection.js";
import { type View, viewKey } from "../project/view.js";
import type { Payload } from "./service.js";

/** Has the shape of `compileValidator`, which the caller supplies so that loading services stays light. */
export type Compile = (
  schema: Schema,
  lookup: Lookup,
) => { validate(value: unknown): { ok: true } | { ok: false; issues: readonly WireIssue[] } };

export interface Outline {
  readonly fields: ReadonlySet<string>;
  readonly required: readonly string[];
}

/** Checks values against bound schemas with extensions applied, and compiles each combination once. */
export class PayloadChecker {
  readonly #projections = new Map<string, Projection>();
  readonly #outlines = new Map<string, Outline>();
  readonly #compiled = new Map<string, ReturnType<Compile>>();

  constructor(
    readonly set: SchemaSet,
    readonly compile: Compile,
  ) {}

  issuesOf(
    { key, view }: Payload,
    value: unknown,
    capabilities: readonly string[],
    param?: string,
  ): readonly WireIssue[] {
    const known = this.set.documents.flatMap((document) => declaredName(document) ?? []);
    const active = known.filter((name) => capabilities.includes(name));
    const identity = JSON.stringify([key, viewKey(view), active, param]);
    let validator = this.#compiled.get(identity);
    if (!validator) {
      const projection = this.#projectionOf(view);
      validator = this.compile(
        markErrata(this.#extend(projection.lookup(key), view, active), param),
        projection.lookup,
      );
      this.#compiled.set(identity, validator);
    }
    const result = validator.validate(value);
    return result.ok ? [] : result.issues;
  }

  /** The top-level fields that any of a schema's branches declares, and those that it always requires. */
  outlineOf({ key, view }: Payload): Outline {
    const identity = `${viewKey(view)} ${key}`;
    let outline = this.#outlines.get(identity);
    if (!outline) {
      const { lookup } = this.#projectionOf(view);
      const certain = applicable([lookup(key)], lookup, () => []);
      outline = {
        fields: new Set(fieldNamesOf(applicable([lookup(key)], lookup, everyBranch))),
        required: [...new Set(certain.flatMap(({ required = [] }) => required))],
      };
      this.#outlines.set(identity, outline);
    }
    return outline;
  }

  #projectionOf(view: View): Projection {
    const projection = this.#projections.get(viewKey(view)) ?? new Projection(this.set, view);
    this.#projections.set(viewKey(view), projection);
    return projection;
  }

  #extend(schema: Schema, view: View, active: readonly string[]): Schema {
    if (typeof schema === "boolean") return schema;
    const copy = mapSubschemas(schema, (subschema) => this.#extend(subschema, view, active));
    const extended = copy.$ref === undefined ? [] : this.#extensionsOf(copy.$ref, view, active);
    if (extended.length === 0) return copy;
    const { $ref: _base, allOf = [], ...rest } = copy;
    return { ...rest, allOf: [...extended.map(($ref) => ({ $ref })), ...allOf] };
  }

  #extensionsOf(key: string, view: View, active: readonly string[]): string[] {
    const { set } = this;
    const base = set.siteOf(key);
    const parent = base && declaredName(base.document);
    if (!base || parent === undefined) return [];
    const root = rootOf(base.document);
    if (entryFor(root, view)?.pointer !== base.pointer) return [];
    return set.documents
      .filter((document) => active.includes(declaredName(document) ?? ""))
      .flatMap((document) => {
        const point = extensionPoints(set, document).get(parent);
        const entry = point && extensionEntryFor(set, point, root, view);
        return entry ? [keyOf(entry)] : [];
      });
  }
}
