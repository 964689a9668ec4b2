import type { Json } from "@ucp/protocol/json/value";
import { type Link, type MergedNode, mergedGraph, readsUnevaluated } from "./merged-graph.js";
import {
  forEachSubschema,
  hasType,
  type JsonType,
  type Lookup,
  mapSubschemas,
  type Schema,
  type SchemaObject,
  typesOf,
} from "./schema.js";

const EVERY_TYPE: JsonType[] = ["object", "array", "string", "number", "boolean", "null"];

/** A tool's parameters are at depth 1. Below this depth, only a required field keeps its description. */
const DESCRIBED_DEPTH = 2;

export function firstSentence(text: string): string {
  const flat = text.replace(/\s+/g, " ").trim();
  return /^.*?(?<!\b(?:e\.g|i\.e|etc|vs))[.!?](?= |$)/.exec(flat)?.[0] ?? flat;
}

/** A unit or a notation, which a model cannot guess from a field's name and type. */
const NOTATION = /\bminor\b.*\bunits?\b|\bcents\b|\bISO \d|\bBCP 47\b|\bE\.164\b/i;

function notationIn(text: string): string | undefined {
  for (let rest = text.replace(/\s+/g, " ").trim(); NOTATION.test(rest); ) {
    const sentence = firstSentence(rest);
    if (NOTATION.test(sentence)) return sentence;
    rest = rest.slice(sentence.length).trim();
  }
  return undefined;
}

/** The first sentence if it is wanted, and at any depth the one that says how a scalar is written. */
function summaryOf(descriptions: readonly string[], isDescribed: boolean, isScalar: boolean): string {
  const first = isDescribed ? firstSentence(descriptions[0] ?? "") : "";
  const notation = isScalar && !NOTATION.test(first) ? descriptions.map(notationIn).find(Boolean) : undefined;
  return [first, notation].filter(Boolean).join(" ");
}

/** The types that a node accepts, if it or all its branches tell. */
function typesIn({ body }: MergedNode): JsonType[] | undefined {
  if (typeof body === "boolean") return undefined;
  const values = (body.const === undefined ? body.enum : [body.const]) as Json[] | undefined;
  const ofLinks = (links: Schema[] | undefined) => links?.map((link) => typesIn((link as Link).node));
  const branches = ofLinks(body.oneOf ?? body.anyOf);
  return (
    typesOf(body) ??
    (values && EVERY_TYPE.filter((type) => values.some((value) => hasType(value, type)))) ??
    ofLinks(body.allOf)?.find(Boolean) ??
    (branches?.every(Boolean) ? [...new Set(branches.flatMap((types) => types ?? []))] : undefined)
  );
}

/** A repeated schema with nothing inside it is shorter than a reference to it. */
function isWorthNaming({ body, uses }: MergedNode): boolean {
  let isNested = false;
  if (typeof body === "object")
    forEachSubschema(body, () => {
      isNested = true;
    });
  return uses > 1 && isNested;
}

/** A short JSON Schema for a tool's input. It accepts just what `schema` does, and each parameter states its type. */
export function compactSchema(schema: Schema, lookup: Lookup): SchemaObject {
  const { link: root, nodes } = mergedGraph(schema, lookup);
  const needsOpenness = nodes.some(({ body }) => typeof body === "object" && readsUnevaluated(body));
  const names = new Map<MergedNode, string>();
  const $defs = new Map<string, Schema>();

  const printBody = ({ body }: MergedNode, depth: number): Schema => {
    if (typeof body === "boolean") return body;
    const printed = mapSubschemas(body, (link, [keyword, name]) => {
      if (keyword !== "properties") return print(link as Link, depth, false, false);
      const isRequired = body.required?.includes(String(name)) === true;
      return print(link as Link, depth + 1, isRequired || depth < DESCRIBED_DEPTH, depth === 0);
    });
    if (!needsOpenness && isEmpty(printed.additionalProperties)) delete printed.additionalProperties;
    return printed;
  };
  const referenceTo = (node: MergedNode, depth: number): SchemaObject => {
    let name = names.get(node);
    if (name === undefined) {
      name = node.ref?.replace(/^.*\/|\W/g, "") || "Part";
      while ($defs.has(name)) name += "_";
      names.set(node, name);
      $defs.set(name, true).set(name, printBody(node, Math.max(depth, 1)));
    }
    return { $ref: `#/$defs/${name}` };
  };
  const print = (link: Link, depth: number, isDescribed: boolean, isParameter: boolean): Schema => {
    const { node, descriptions, ...notes } = link;
    // Many readers follow no reference from a parameter.
    const body = isWorthNaming(node) && !isParameter ? referenceTo(node, depth) : printBody(node, depth);
    if (body === false && !isParameter) return false;
    const types = typesIn(node) ?? (isParameter ? EVERY_TYPE : []);
    const isScalar = types.length > 0 && !types.includes("object") && !types.includes("array");
    const description = summaryOf(descriptions, isDescribed, isScalar);
    return {
      ...((isParameter || isDescribed) &&
        types.length > 0 && { type: types.length === 1 ? types[0] : types }),
      ...(description && { description }),
      ...(typeof body === "object" ? body : { not: {} }),
      ...notes,
    } as SchemaObject;
  };

  const printed = printBody(root.node, 0);
  return {
    ...(typeof printed === "object" ? printed : { not: {} }),
    type: "object",
    ...($defs.size > 0 && { $defs: Object.fromEntries($defs) }),
  };
}

function isEmpty(schema: Schema | undefined): boolean {
  return typeof schema === "object" && Object.keys(schema).length === 0;
}
