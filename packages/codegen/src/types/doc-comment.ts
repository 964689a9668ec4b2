import type { SchemaObject } from "@ucp/core";

const CONSTRAINTS =
  `format pattern minLength maxLength minimum exclusiveMinimum maximum exclusiveMaximum multipleOf
  minItems maxItems uniqueItems minProperties maxProperties default`.split(/\s+/);

/** The lines of a doc comment, without its delimiters: the prose, then a tag for each thing a type cannot say. */
export function docOf(flat: SchemaObject, notes: readonly string[] = []): string {
  const transition = flat["x-ucp-schema-transition"];
  const planned =
    transition && !flat.deprecated ? [`Will become ${transition.to}: ${transition.description}`] : [];
  const prose = [flat.description ?? flat.title ?? "", ...notes, ...planned]
    .map(asCommentText)
    .filter(Boolean);
  const tags = CONSTRAINTS.filter((keyword) => flat[keyword] !== undefined).map((keyword) => {
    const value = flat[keyword];
    const isBare = keyword === "format" || keyword === "pattern";
    return tag(keyword, isBare ? String(value) : JSON.stringify(value));
  });
  if ([flat.type].flat().includes("integer")) tags.unshift("@integer");
  if (flat.deprecated) tags.push(tag("deprecated", transition?.description ?? ""));
  return [...prose, ...tags].join("\n");
}

function tag(name: string, text: string): string {
  return `@${name} ${asCommentText(text)}`.trimEnd();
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
