import { parsePointer } from "@ucp/core";
import { isYamlFile } from "@ucp/core/internal/load/locate";
import { type Edit, splitPointer } from "./edit.js";
import { type Layout, layoutOf, type Member, type Span } from "./layout.js";

/** New text for a span of the old. */
export interface Splice extends Span {
  readonly text: string;
}

export function spliced(text: string, splices: readonly Splice[]): string {
  let [result, from] = ["", 0];
  for (const splice of splices.toSorted((left, right) => left.start - right.start || left.end - right.end)) {
    result += text.slice(from, splice.start) + splice.text;
    from = splice.end;
  }
  return result + text.slice(from);
}

/** Turns edits into the least changes to a text, written as their surroundings are. */
export class Splicer {
  readonly #root: Layout;
  readonly #isYaml: boolean;

  constructor(
    file: string,
    readonly text: string,
  ) {
    this.#root = layoutOf(file, text);
    this.#isYaml = isYamlFile(file);
  }

  /** Nothing if the place is not written out, as behind a YAML alias, or if a comment would be lost. */
  splicesFor(edit: Edit): Splice[] | undefined {
    const [holder, name] = splitPointer(edit.pointer);
    const members = this.#layoutAt(holder)?.members ?? [];
    const member = members.find((one) => one.name === name);
    if (!member) return undefined;
    if (edit.kind === "rename") return member.key && [this.#reworded(member.key, edit.to)];
    if (edit.kind === "replace") return [this.#reworded(member.value, edit.value)];
    const removal = this.#removal(member, members);
    if (edit.kind === "remove") return removal && [removal];
    const insertion = this.#insertion(member, this.#layoutAt(edit.into));
    return removal && insertion && [removal, insertion];
  }

  #layoutAt(pointer: string): Layout | undefined {
    return parsePointer(pointer).reduce<Layout | undefined>(
      (layout, step) => layout?.members.find(({ name }) => name === step)?.value,
      this.#root,
    );
  }

  #reworded({ start, end }: Span, value: string | string[] | object): Splice {
    if (typeof value !== "string" && !Array.isArray(value))
      return { start, end, text: JSON.stringify(value) };
    const [mark = ""] = /^["']/.exec(this.text.slice(start, end)) ?? [];
    // Without quotes, YAML would read no word but null itself.
    const quoted = (word: string): string => (mark === "" && word === "null" ? '"null"' : mark + word + mark);
    return {
      start,
      end,
      text: typeof value === "string" ? quoted(value) : `[${value.map(quoted).join(", ")}]`,
    };
  }

  #removal(member: Member, members: readonly Member[]): Splice | undefined {
    const index = members.indexOf(member);
    const [previous, next] = [members[index - 1], members[index + 1]];
    const lineStart = this.#lineStart(member.start);
    const [lineEnd] = /^[ \t]*(\r\n?|\n)/.exec(this.text.slice(member.end)) ?? [];
    const hasOwnLine = lineEnd !== undefined && this.text.slice(lineStart, member.start).trim() === "";
    const spans = [
      next && { start: member.start, end: next.start },
      previous && { start: previous.end, end: member.end },
      this.#isYaml && hasOwnLine ? { start: lineStart, end: member.end + lineEnd.length } : undefined,
    ];
    const span = spans.find(
      (one) => one && !(this.#isYaml && this.text.slice(one.start, one.end).includes("#")),
    );
    return span && { ...span, text: "" };
  }

  /** The member goes last, on a line of its own if its new neighbour has one, and is indented like it. */
  #insertion(member: Member, target: Layout | undefined): Splice | undefined {
    if (!target) return undefined;
    const last = target.members.at(-1);
    const written = this.text.slice(member.start, member.end);
    if (!last) return { start: target.start + 1, end: target.start + 1, text: written };
    const before = this.text.slice(target.members.at(-2)?.end ?? 0, last.start);
    const gap = before.slice(before.trimEnd().length).replace(/^\s*?(\r?\n[ \t]*)$/, "$1");
    const [from, to] = [this.#indentAt(member.start), this.#indentAt(last.start)];
    const text = written.replace(/(\r\n?|\n)([ \t]*)(?=\S)/g, (whole, end: string, indent: string) =>
      indent.startsWith(from) ? end + to + indent.slice(from.length) : whole,
    );
    const comma = this.#isYaml && this.text[target.start] !== "{" ? "" : ",";
    const [comment = ""] = comma === "" ? (/^[ \t]+#.*/.exec(this.text.slice(last.end)) ?? []) : [];
    const at = last.end + comment.length;
    return { start: at, end: at, text: comma + gap + text };
  }

  #lineStart(offset: number): number {
    let start = offset;
    while (start > 0 && !"\r\n".includes(this.text.charAt(start - 1))) start--;
    return start;
  }

  #indentAt(offset: number): string {
    return /^[ \t]*/.exec(this.text.slice(this.#lineStart(offset), offset))?.[0] ?? "";
  }
}
