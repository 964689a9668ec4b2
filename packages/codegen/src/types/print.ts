import { DEFAULT_OPTIONS } from "json-schema-to-typescript";
// The library's printer, without its parser, which renames types and merges schemas by rules of its own.
import { generateType } from "json-schema-to-typescript/dist/src/generator.js";
import type { AST, TInterfaceParam } from "json-schema-to-typescript/dist/src/types/AST.js";
import { docOf } from "./doc-comment.js";
import { type ArrayShape, fieldSignatureOf, type ObjectShape, type Shape } from "./shape.js";

/** A TypeScript type expression, not yet indented. */
export function printShape(shape: Shape): string {
  const ast = astOf(shape);
  const text = generateType(ast, DEFAULT_OPTIONS);
  const isBracketed = (ast.type === "UNION" || ast.type === "INTERSECTION") && ast.params.length > 1;
  return isBracketed ? text.slice(1, -1) : text;
}

function verbatim(text: string): AST {
  return { type: "REFERENCE", params: text };
}

function astOf(shape: Shape): AST {
  switch (shape.kind) {
    case "named":
      return verbatim(shape.name);
    case "literal":
      return { type: "LITERAL", params: shape.value };
    case "integer":
      return { type: "NUMBER" };
    case "string": {
      if (shape.wellKnown.length === 0) return { type: "STRING" };
      // Plain `string` would absorb the literals, and editors would not offer them.
      const literals = shape.wellKnown.map((value) => astOf({ kind: "literal", value }));
      return { type: "UNION", params: [...literals, verbatim("(string & {})")] };
    }
    case "union":
      return (
        factored(shape.members) ?? { type: "UNION", params: shape.members.map(astOf).flatMap(alternativesOf) }
      );
    case "intersection":
      return { type: "INTERSECTION", params: shape.members.map(astOf) };
    case "array":
      return arrayAst(shape);
    case "object":
      return objectAst(shape);
    default:
      return verbatim(shape.kind);
  }
}

function alternativesOf(ast: AST): AST[] {
  return ast.type === "UNION" ? ast.params : [ast];
}

function arrayAst({ leading, requiredLeading, items }: ArrayShape): AST {
  if (leading.length === 0) return { type: "ARRAY", params: astOf(items) };
  const rest = items.kind !== "never" && { spreadParam: astOf(items) };
  const tuple: AST = { type: "TUPLE", params: leading.map(astOf), minItems: requiredLeading, ...rest };
  // The printer leaves the union of a tuple's lengths unbracketed.
  return requiredLeading < leading.length ? verbatim(`(${generateType(tuple, DEFAULT_OPTIONS)})`) : tuple;
}

function objectAst({ fields, others }: ObjectShape): AST {
  if (fields.length === 0 && !others) return { type: "OBJECT" };
  const plain = { isPatternProperty: false, isUnreachableDefinition: false, isIndexSignature: false };
  const params = fields.map(
    ({ name, shape, required, source, notes }): TInterfaceParam => ({
      ...plain,
      keyName: name,
      isRequired: required,
      ast: {
        ...(shape.kind === "unknown" ? { type: "UNKNOWN" } : verbatim(printShape(shape))),
        comment: docOf(source, notes),
      },
    }),
  );
  if (others) {
    const ast: AST = others.kind === "unknown" ? { type: "UNKNOWN" } : verbatim(printShape(others));
    params.push({ ...plain, keyName: "[name: string]", isRequired: true, isIndexSignature: true, ast });
  }
  return { type: "INTERFACE", params, superTypes: [] };
}

/** Writes the fields that all the objects of a union share once: `{ shared } & ({ a } | { b })`. */
function factored(members: readonly Shape[]): AST | undefined {
  const objects = members.filter((member) => member.kind === "object");
  const [first] = objects;
  if (!first || objects.length < members.length) return undefined;
  const others = first.others?.kind;
  if ((others && others !== "unknown") || objects.some((one) => one.others?.kind !== others))
    return undefined;
  const signatures = objects.map(({ fields }) => new Set(fields.map(fieldSignatureOf)));
  const shared = first.fields.filter((field) =>
    signatures.every((held) => held.has(fieldSignatureOf(field))),
  );
  if (shared.length === 0 || objects.some(({ fields }) => fields.length === shared.length)) return undefined;
  const names = new Set(shared.map(({ name }) => name));
  const rests = objects.map((one) =>
    objectAst({ ...one, fields: one.fields.filter(({ name }) => !names.has(name)) }),
  );
  return {
    type: "INTERSECTION",
    params: [objectAst({ ...first, fields: shared }), { type: "UNION", params: rests }],
  };
}

/** Indents and punctuates the printer's output, in a small fraction of a formatter's time. */
export function tidy(declarations: string): string {
  let depth = 0;
  const compact = declarations.replace(/^\/\*\*\n \* (.*)\n \*\/$/gm, "/** $1 */");
  const lines = compact.split("\n").map((line) => {
    if (line === "") return line;
    const isComment = line.startsWith("/**") || line.startsWith(" *");
    if (line.startsWith("}")) depth--;
    const indented = "  ".repeat(depth) + line.trimEnd();
    if (isComment) return indented;
    if (!line.endsWith("{")) return `${indented};`;
    depth++;
    return indented;
  });
  return lines.join("\n");
}
