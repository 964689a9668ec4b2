import {
  buildModel,
  type Definition,
  DiagnosticError,
  didYouMean,
  type Extension,
  errorDiagnostic,
  loadSchemas,
  type Model,
  newestRelease,
  refTo,
  type SourceOptions,
  throwOnErrors,
} from "@ucp/core";
import { type CompiledValidator, compileValidator } from "@ucp/core/validate";
import { quote } from "@ucp/protocol/json/issue";
import { Node } from "@ucp/protocol/json/node";
import type { Schema } from "@ucp/standalone/json-schema/schema";

/** One type with its extensions. */
export interface Subject {
  readonly model: Model;
  readonly definition: Definition;
  readonly schema: Schema;
  /** The schemas that the extensions lay over the type. */
  readonly additions: readonly Schema[];
  readonly validator: CompiledValidator;
  readonly version: string;
  readonly capabilities: readonly { name: string; version: string }[];
  /** Set for a whole request or response, to which UCP's rules apply. */
  readonly view: Definition["view"];
}

export function modelOf(options: SourceOptions): Model {
  const model = buildModel(loadSchemas(options));
  throwOnErrors(model.diagnostics);
  return model;
}

const plain = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, "");
const isCalled = (name: string, asked: string): boolean =>
  name.split(".").some((_, index, words) => plain(words.slice(index).join("")) === plain(asked));

/** Takes a type's name in any case, or the name of a capability or a schema for its response. */
function definitionNamed(model: Model, type: string): Definition {
  const all = [...model.definitions.values()];
  const named = (name: string) => all.find((one) => plain(one.name) === plain(name));
  const capability = model.capabilities.find(({ name }) => isCalled(name, type));
  const response = capability?.shapes.find(({ view }) => view.direction === "response")?.definition;
  const found = model.definitions.get(type) ?? response ?? named(type) ?? named(`${type}Response`);
  if (found) return found;
  const remedy = `${didYouMean(type, model.definitions.keys())}"ucpc sample --list" prints the names.`;
  throw new DiagnosticError(errorDiagnostic("unknown-type", `No type is named ${quote(type)}.`, remedy));
}

function extensionNamed(usable: readonly Extension[], asked: string, type: string): Extension {
  const found = usable.find(({ name }) => name === asked) ?? usable.find(({ name }) => isCalled(name, asked));
  if (found) return found;
  const names = usable.map(({ name }) => name.slice(name.lastIndexOf(".") + 1));
  const remedy = names.length > 0 ? `Choose from ${names.join(", ")}.` : "It has none in this release.";
  const message = `${type} has no extension ${quote(asked)}.`;
  throw new DiagnosticError(errorDiagnostic("unknown-extension", message, didYouMean(asked, names) + remedy));
}

/** `withOwn` applies each extension that fits and is not part of a shipped release. */
export function subjectOf(model: Model, type: string, asked: readonly string[], withOwn: boolean): Subject {
  const definition = definitionNamed(model, type);
  const additionTo = ({ additions }: Extension) => additions.find(({ base }) => base === definition);
  const usable = model.extensions.filter(additionTo);
  const chosen = new Set(asked.map((name) => extensionNamed(usable, name, definition.name)));
  const extensions = usable.filter((one) => chosen.has(one) || (withOwn && !one.document.release));
  const additions = extensions.map((one): Schema => additionTo(one)?.extended.schema ?? true);
  const schema = { allOf: [{ $ref: refTo(definition.name) }, ...additions] };

  const shapeIn = ({ shapes }: Model["capabilities"][number]) =>
    shapes.find((one) => one.definition === definition);
  const capability = model.capabilities.find(shapeIn);
  const versionOf = (value: unknown) => new Node(value).at("version").text;
  const release = model.set.documents.find((document) => document.release)?.release;
  const version = release ?? versionOf(capability?.document.value) ?? newestRelease();
  const capabilities = [...(capability ? [capability] : []), ...extensions].map(({ name, document }) => ({
    name,
    version: document.release ?? versionOf(document.value) ?? version,
  }));
  const validator = compileValidator(schema, model.lookup);
  const view = capability && shapeIn(capability)?.view;
  return { model, definition, schema, additions, validator, version, capabilities, view };
}
