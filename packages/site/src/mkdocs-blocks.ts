const OPENING = /^( *)(?:===\+?|!!!|\?\?\?\+?) +([\w-]+(?: [\w-]+)*)? *(?:"(.*)")? *$/;

/** UCP's pages use MkDocs' tabs and admonitions, whose indented bodies Markdown would read as code. */
export function unfoldMkDocsBlocks(markdown: string): string {
  const open: number[] = [];
  let fence: string | undefined;
  const lines = markdown.split(/\r?\n/).map((line) => {
    const indent = line.search(/\S/);
    while (fence === undefined && indent >= 0 && indent < (open.at(-1) ?? 0)) open.pop();
    const text = line.replace(new RegExp(`^ {0,${4 * open.length}}`), "");
    const marks = /^ *(`{3,}|~{3,})/.exec(text)?.[1];
    if (marks && (fence === undefined || marks.startsWith(fence)))
      fence = fence === undefined ? marks : undefined;
    const [, margin, kind = "", title] = (fence === undefined && OPENING.exec(text)) || [];
    if (margin === undefined || !(title || kind)) return text;
    open.push(indent + 4);
    return `\n${margin}**${title || kind.charAt(0).toUpperCase() + kind.slice(1)}**\n`;
  });
  return lines.join("\n");
}
