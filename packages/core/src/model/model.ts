import type { Lookup, Schema } from "@ucp/standalone/json-schema/schema";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Document } from "../load/document.js";
import type { SchemaSet } from "../load/schema-set.js";
import type { View } from "../project/view.js";

/** One named type: a schema in one view, or in all of them. */
export interface Definition {
  /** `CheckoutCreateRequest`. Unique in the model, also after `camelCase`. */
  readonly name: string;
  /** The name without its view: `Checkout`. */
  readonly thing: string;
  /** Where the schema is written, as `keyOf` gives it. */
  readonly key: string;
  /** Absent if the schema is the same in every view. */
  readonly view?: View;
  /** Standard JSON Schema whose `$ref`s are `#/$defs/<name>`. */
  readonly schema: Schema;
  /** Set on a per-view name of a capability that is the same in every view, and on a deprecated name. `schema` is a `$ref` to it. */
  readonly aliasOf?: string;
}

export interface Capability {
  /** `dev.ucp.shopping.checkout` */
  readonly name: string;
  readonly document: Document;
  /** The definition for each operation and direction. A capability that only has settings has none. */
  readonly shapes: readonly { readonly view: View; readonly definition: Definition }[];
}

export interface Extension {
  /** `dev.ucp.shopping.buyer_consent` */
  readonly name: string;
  /** `buyerConsent`. This name and `BuyerConsentExtension` are kept free of definitions. */
  readonly exportName: string;
  readonly document: Document;
  readonly parents: readonly string[];
  /** For each shape of each parent, the definition of that shape with this extension. */
  readonly additions: readonly Addition[];
}

export interface Addition {
  readonly parent: string;
  readonly view: View;
  readonly base: Definition;
  readonly extended: Definition;
}

/** What every output is printed from. */
export interface Model {
  readonly set: SchemaSet;
  /** In name order. */
  readonly definitions: ReadonlyMap<string, Definition>;
  readonly capabilities: readonly Capability[];
  readonly extensions: readonly Extension[];
  /** If any is an error, the definitions are incomplete and nothing should be printed from them. */
  readonly diagnostics: readonly Diagnostic[];
  readonly lookup: Lookup;
  /** The definition of the schema at `key` in a view, if the model has one. */
  definitionOf(key: string, view: View): Definition | undefined;
  /** One of the options' `extraRoots`, with its `$ref`s as in a definition. */
  project(key: string, view: View): Schema;
}

/** A file that an emitter prints. `path` is relative, with forward slashes. */
export interface OutputFile {
  readonly path: string;
  readonly text: string;
}

const REF_PREFIX = "#/$defs/";

export function refTo(name: string): string {
  return REF_PREFIX + name;
}

export function nameOfRef(ref: string): string {
  return ref.slice(REF_PREFIX.length);
}

export function jsonFile(path: string, value: unknown): OutputFile {
  return { path, text: `${JSON.stringify(value, null, 2)}\n` };
}
