import { expect, test } from "vitest";
import { unfoldMkDocsBlocks } from "./mkdocs-blocks.js";

const unfolded = (...lines) => unfoldMkDocsBlocks(lines.join("\n")).split("\n").filter(Boolean);

test("tabs and admonitions become labelled text, at any depth", () => {
  expect(
    unfolded(
      '=== "Request"',
      "",
      "    ```json",
      '      {"a": 1}',
      "    ```",
      "    !!! note",
      "        Inner.",
      "After.",
      "",
      "    code",
    ),
  ).toEqual(["**Request**", "```json", '  {"a": 1}', "```", "**Note**", "Inner.", "After.", "    code"]);
});

test("a fence and a heading's underline are left alone", () => {
  const lines = ["Title", "===", "```", '=== "A"', "    b", "```"];
  expect(unfolded(...lines)).toEqual(lines);
});
