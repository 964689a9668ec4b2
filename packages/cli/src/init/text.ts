import type { OutputFile } from "@ucp/core";

export function markdownFile(path: string, blocks: readonly string[]): OutputFile {
  return { path, text: `${blocks.join("\n\n")}\n` };
}

export function fenced(language: string, text: string): string {
  return `\`\`\`${language}\n${text}\n\`\`\``;
}

/** A JSON block with the annotation that `ucpc docs check` validates it by. */
export function checkedExample(attributes: string, value: object): string {
  return `<!-- ucp:example ${attributes} -->\n${fenced("json", JSON.stringify(value, null, 2))}`;
}
