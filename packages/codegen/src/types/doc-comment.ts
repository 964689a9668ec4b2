import type { SchemaObject } from "@ucp/core";

const CONSTRAINTS =
  `format pattern minLength maxLength minimum exclusiveMinimum maximum exclusiveMaximum multipleOf
  minItems maxItems uniqueItems minProperties maxProperties default`.split(/\s+/);

/** The lines of a doc comment, without its delimiters: the prose, then a tag for each thing a type cannot say. */
export function docOf(flat: SchemaObject, notes: readonly string[] = []): string {
  const tags = constraintsOf(flat);
  if ([flat.type].flat().includes("integer")) tags.unshift("integer");
  if (flat.deprecated) tags.push(`deprecated ${flat["x-ucp-schema-transition"]?.description ?? ""}`);
  return [...proseOf(flat, notes).map(asCommentText), ...tags.map((tag) => `@${asCommentText(tag)}`)].join(
    "\n",
  );
}

export function proseOf(flat: SchemaObject, notes: readonly string[]): string[] {
  const transition = flat["x-ucp-schema-transition"];
  const planned =
    transition && !flat.deprecated ? [`Will become ${transition.to}: ${transition.description}`] : [];
  return [flat.description ?? flat.title ?? "", ...notes, ...planned].filter(Boolean);
}

/** Each is a keyword and its value: `minimum 0`. */
export function constraintsOf(flat: SchemaObject): string[] {
  return CONSTRAINTS.filter((keyword) => flat[keyword] !== undefined).map((keyword) => {
    const isBare = keyword === "format" || keyword === "pattern";
    return `${keyword} ${isBare ? flat[keyword] : JSON.stringify(flat[keyword])}`;
  });
}

/** Keeps an author's text from ending the comment or being read as a tag or a compiler directive. */
export function asCommentText(text: string): string {
  return text
    .replace(/\r\n?|[\u0085\u2028\u2029]/g, "\n")
    .replaceAll("*/", "*\\/")
    .replace(/(?<=^|[\s*/{])@/g, "\\@")
    .trim();
}

export function commentOf(doc: string): string {
  return doc === "" ? "" : `/**\n${doc.replace(/^/gm, " * ")}\n */\n`;
}
