import type { Json } from "@ucp/core";

/** What a description may use of Markdown: a code span, strong words and a link to the web. */
const KEPT_MARKUP =
  /(?<!`)(`+)(?!`)(.+?)(?<!`)\1(?!`)|\*\*(\w[\w ]*?)\*\*|\[([^[\]`]+)\]\((https?:\/\/[\w./#?=%~:+@&-]+)\)/g;
/** Markup, templates, includes, and the starts of what VitePress turns into emoji. */
const SPECIAL = /[&<>{}`~]|[\\|*[\]]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|!$|--8|:(?!\s|$|\/\/)|[;-](?=\))/gu;
const NAMED_ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };

function entity(character: string): string {
  return NAMED_ENTITIES[character] ?? `&#${character.charCodeAt(0)};`;
}

function oneLine(value: string): string {
  return value.replace(/[\s\p{Cc}]+/gu, " ");
}

/** Text that Markdown, HTML, Vue and Jinja all leave as it is. */
export function text(value: string): string {
  return oneLine(value).replace(SPECIAL, (found) =>
    /[\\|*[\]_]/.test(found) ? `\\${found}` : entity(found) + found.slice(1),
  );
}

export function code(value: string): string {
  const line = value.replace(/[\p{Cc}\u2028\u2029]/gu, " ");
  if (line.trim() !== "" && !/[`|<]|\{[{%#]|\]\(|\\$/.test(line)) return `\`${line}\``;
  // Site generators disagree on escapes inside a code span, and read templates and includes there.
  return `<code>${line.replace(/[&<>{}`~\\|*[\]_:)]/g, entity)}</code>`;
}

/** A JSON value as code. A word needs no quotes, unless it would pass for another type. */
export function literal(value: Json): string {
  const isWord = typeof value === "string" && /^(?!(true|false|null)$)\p{L}\S*$/u.test(value);
  return code(isWord ? value : JSON.stringify(value));
}

/** A description on one line, fit for a table cell or a paragraph. */
export function prose(description: string): string {
  const line = oneLine(description).trim();
  let result = "";
  let end = 0;
  for (const match of line.matchAll(KEPT_MARKUP)) {
    const [whole, , span, strong, label = "", url] = match;
    result += text(line.slice(end, match.index));
    if (span !== undefined) result += code(span.trim());
    else result += strong === undefined ? `[${text(label)}](${url})` : `**${text(strong)}**`;
    end = match.index + whole.length;
  }
  // At the start of a line these would open a heading, a list or a container.
  return (result + text(line.slice(end))).replace(/^[#:!?+=-]|(?<=^\d+)[.)](?= )/, entity);
}

export function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  return [header, header.map(() => ":--"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

export function heading(level: number, title: string): string {
  return `${"#".repeat(level)} ${title}`;
}

/** Headings get different ids from each site generator, so links go to an element of our own. */
export function anchor(id: string): string {
  return `<a id="${id}"></a>`;
}

export function blocks(...parts: readonly (string | undefined | false)[]): string {
  return parts.filter(Boolean).join("\n\n");
}

/** "a", "a or b", "a, b or c". */
export function series(items: readonly string[], conjunction: "and" | "or"): string {
  return items.length < 2
    ? items.join("")
    : `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}`;
}

export function capitalize(words: string): string {
  return words.charAt(0).toUpperCase() + words.slice(1);
}
