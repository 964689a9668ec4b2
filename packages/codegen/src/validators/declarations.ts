import { camelCase, type Model, pascalCase } from "@ucp/core";
import { literal } from "@ucp/core/validate/print";
import { type Borrowed, ownDefinitions, ownExtensions } from "../borrowed.js";
import { releaseOfExtension, releasesByShape } from "./releases.js";

// All of these are structural, so that those of separately generated folders are interchangeable.
const SHARED_TYPES = `
export interface Issue {
  /** The member that is wrong, missing or not allowed. */
  path: (string | number)[];
  /** The JSON Schema keyword that is broken, or \`too_deep\`. */
  code: string;
  message: string;
}

export type ValidationResult<T> = { ok: true; value: T } | { ok: false; issues: Issue[] };

/** What \`parse\` throws. */
export declare class ValidationError extends Error {
  constructor(subject: string, issues: Issue[]);
  readonly issues: Issue[];
}

/** An argument for \`with\`. \`Types\` maps the name of each type that it extends to the extended type. */
export interface Extension<Types = unknown, Release extends string = any> {
  /** The capability's name, such as \`dev.ucp.shopping.discount\`. */
  readonly name: string;
  /** The release that it was generated for, if the schemas state one. */
  readonly release?: Release;
  /** The version ranges that its schema declares, as written. */
  readonly requires?: { readonly [member: string]: unknown };
  /** Has a member for each type that \`with\` accepts this extension on. */
  readonly additions: { readonly [name: string]: unknown };
  /** Exists only for the type checker. */
  readonly "~types"?: Types;
}

type Addition<Each, Name extends string> = Each extends Extension<{ [Key in Name]: infer Type }> ? Type : never;
type Additions<Extensions, Name extends string> = { [Index in keyof Extensions]: Addition<Extensions[Index], Name> };

type JsonSchemaConverter = (options: {
  readonly target: "draft-2020-12" | "draft-07" | (string & {});
  readonly libraryOptions?: Record<string, unknown> | undefined;
}) => Record<string, unknown>;

export interface Validator<T = unknown, Name extends string = string, Release extends string = any> {
  /** The name of the type that it checks. */
  readonly name: Name;
  readonly is: (value: unknown) => value is T;
  /** Gives the value itself, unchanged, or what is wrong with it. */
  readonly validate: (value: unknown) => ValidationResult<T>;
  /** Gives the value itself, or throws a \`ValidationError\`. */
  readonly parse: (value: unknown) => T;
  /** A validator that also checks what these extensions add. For a list of unknown length, their fields are optional. */
  with<Extensions extends Extension<string extends Name ? unknown : { [Key in Name]: unknown }, Release>[]>(
    ...extensions: Extensions
  ): Validator<
    number extends Extensions["length"]
      ? types.MaybeExtended<T, Addition<Extensions[number], Name>>
      : types.Extended<T, Additions<Extensions, Name>>,
    Name,
    Release
  >;
  /** Standard Schema and Standard JSON Schema. */
  readonly "~standard": {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (
      value: unknown,
    ) => { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly Issue[] };
    readonly jsonSchema: { readonly input: JsonSchemaConverter; readonly output: JsonSchemaConverter };
    readonly types?: { readonly input: T; readonly output: T } | undefined;
  };
}
`;

const WITH_OPTIONS = `/** A validator like this one that applies the errata, or strips or rejects what its operation omits. */
export declare function withOptions<Given extends { readonly name: string; readonly parse: (value: unknown) => unknown }>(
  validator: Given,
  options: { readonly errata?: boolean | undefined; readonly omitted?: "keep" | "strip" | "reject" | undefined },
): Given;
`;

function printAddAjvSchemas({ definitions }: Model): string {
  return `/** Registers every schema with an Ajv for JSON Schema 2020-12, and gives a reference to each. */
export declare function addAjvSchemas(
  ajv: { addSchema(...schema: never[]): unknown },
  options?: { readonly id?: string | undefined },
): { readonly [Name in SchemaName]: { $ref: string } };

type SchemaName = ${[...definitions.keys()].map(literal).join(" | ") || "never"};
`;
}

export function printDeclarations(model: Model, typesImport: string, borrowed?: Borrowed): string {
  const releases = releasesByShape(model);
  const pin = (release: string | undefined): string => (release ? `, ${literal(release)}` : "");
  const exported = [
    ...ownDefinitions(model, borrowed).map(({ name }) => [
      camelCase(name),
      `Validator<types.${name}, ${literal(name)}${pin(releases.get(name))}>`,
    ]),
    ...ownExtensions(model, borrowed).map((extension) => [
      extension.exportName,
      `Extension<types.${pascalCase(extension.exportName)}Extension${pin(releaseOfExtension(extension, model))}>`,
    ]),
  ];
  return [
    `import type * as types from ${literal(typesImport)};`,
    ...(borrowed ? [`export * from "@ucp/validators/${borrowed.release}";`] : []),
    SHARED_TYPES,
    // A schema of that name keeps it.
    ...(exported.some(([name]) => name === "withOptions") ? [] : [WITH_OPTIONS]),
    ...(exported.some(([name]) => name === "addAjvSchemas") ? [] : [printAddAjvSchemas(model)]),
    // The prefix lets a reserved word, such as "package", be exported.
    ...exported.map(([name, type]) => `declare const $${name}: ${type};`),
    `export {\n${exported.map(([name]) => `  $${name} as ${name},\n`).join("")}};\n`,
  ].join("\n");
}
