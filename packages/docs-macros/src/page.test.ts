import { expect, test } from "vitest";
import { bodyOf, fencesOf } from "./page.js";

test.each([
  ["on the line of a list marker", "- ```sh\n  a\n  ```\nb\n1. ```\n   c\n   ```\nd", ["a", "c"]],
  ["in a block quote", "> ```\r\n> a\r\n> ```\r\n> b", ["a"]],
  ["that ends with its block quote", "> ```\n> a\n```\nb\n```\nc", ["a", "b"]],
  ["that shows a quoted or listed fence", "```\n> ```\n- ```\n```\nb", ["> ```\n- ```"]],
  ["that shows a shorter or indented fence", "````\n```\n    ````\n`````\nb", ["```\n    ````"]],
  ["that is never closed", "~~~\na\n```", ["a\n```"]],
])("a fence %s", (_, text, bodies) => {
  expect(fencesOf(text).map((fence) => bodyOf(text, fence).trim())).toEqual(bodies);
});
