import type { Path } from "../json/issue.js";

const SHORTHAND = /^[A-Za-z_]\w*$/;
const LONE_SURROGATE = /\p{Surrogate}/u;

/** An RFC 9535 string literal. */
export function stringLiteral(text: string): string {
  const escaped = JSON.stringify(text).slice(1, -1);
  return `'${escaped.replace(/\\.|'/g, (found) => (found === "'" ? "\\'" : found === '\\"' ? '"' : found))}'`;
}

/** The RFC 9535 query for an issue's path: `$.totals[0].amount`, `$.signals['dev.ucp.buyer_ip']`. */
export function toJsonPath(path: Path): string {
  let query = "$";
  for (const step of path) {
    if (typeof step === "number") query += `[${step}]`;
    // No query can spell such a name, so the object that holds it is the closest place.
    else if (LONE_SURROGATE.test(step)) break;
    else query += SHORTHAND.test(step) ? `.${step}` : `[${stringLiteral(step)}]`;
  }
  return query;
}
