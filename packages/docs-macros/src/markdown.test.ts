import fc from "fast-check";
import { createMarkdownRenderer } from "vitepress";
import { expect, test } from "vitest";
import { code, prose, table, text } from "./markdown.js";

const markdown = await createMarkdownRenderer(".", { linkify: false, highlight: (source) => source });
const PIECES =
  "| \\ ` `` <b> <!-- & &lt; {{ }} {% {# {.x} * _ [ ] ( ) ! ~~ # - 1. a é ::: $ :) :smile: ;) 8-)".split(" ");
const hostile = fc
  .array(fc.constantFrom(...PIECES, " "), { minLength: 1, maxLength: 10 })
  .map((all) => all.join(""));
const NAMED = { amp: "&", lt: "<", gt: ">", quot: '"' };
const decode = (html: string) =>
  html.replace(/&(?:#(\d+)|(\w+));/g, (_, number, name) =>
    number ? String.fromCharCode(number) : NAMED[name],
  );
const squeeze = (words: string) => words.replace(/\s+/g, " ").trim();

test.each([
  ["text", text, /^([^<]*)$/],
  ["code", code, /^<code>([^<]*)<\/code>$/],
])("%s in a cell comes out as it went in, with no template in it", (_, write, shape) => {
  const holds = (words: string) => {
    const source = table(["A", "B"], [[write(words), "end"]]);
    expect(source).not.toMatch(/\{[{%#]|<!--/);
    const cells = [...markdown.render(source).matchAll(/<td[^>]*>(.*)<\/td>/g)].map(([, cell]) => cell);
    expect(cells[1]).toBe("end");
    expect(cells[0]).not.toContain("{{");
    expect(squeeze(decode(shape.exec(cells[0])?.[1] ?? "markup"))).toBe(squeeze(words));
  };
  fc.assert(fc.property(hostile, holds), { seed: 7, numRuns: 1000 });
});

test("a description stays one paragraph, with no markup but code and emphasis", () => {
  const holds = (words: string) => {
    const html = markdown.render(prose(`${words} z`));
    expect(html.replace(/<\/?(code|strong)>/g, "")).toMatch(/^<p>[^<]*<\/p>\n$/);
    expect(html).not.toContain("{{");
  };
  fc.assert(fc.property(hostile, holds), { seed: 7, numRuns: 1000 });
});

test("a description keeps code, strong words and web links, but no image or script link", () => {
  const kept = "**MUST** be `a_b`, see [RFC 1](https://example.com/1).";
  expect(prose(kept)).toBe(kept);
  expect(markdown.render(prose("![x](https://example.com/i) [y](javascript:z)"))).not.toMatch(
    /<img|href="java/,
  );
});
