import { expect, test } from "vitest";
import { createMapping, onObject } from "../index.js";

const subject = { kind: "order", direction: "response" };
const forward = (edits, payload) => createMapping([{ name: "one", edits }]).forward(payload, subject);

test("paths are the input's, though items go and their holder is renamed", () => {
  const result = forward(
    [
      { at: "", forward: onObject(({ items }) => ({ lines: items })) },
      { at: "/items/*", forward: (item, place) => (item < 0 ? place.drop("Negative.") : undefined) },
      { at: "/items/1", forward: (item) => item * 10 },
    ],
    { items: [-1, 2, -3, 4] },
  );
  expect(result.value).toEqual({ lines: [20, 4] });
  expect(result.losses).toEqual(
    [0, 2].map((index) => ({ path: ["items", index], code: "one", message: "Negative." })),
  );
});

test("steps run in order, and backward in reverse", () => {
  const add = (name) => ({
    name,
    edits: [{ at: "/a", forward: (a) => a + name, backward: (a) => a + name }],
  });
  const mapping = createMapping([add("1"), add("2")]);
  expect(mapping.forward({ a: "" }, subject).value).toEqual({ a: "12" });
  expect(mapping.backward({ a: "" }, subject).value).toEqual({ a: "21" });
});

test("an edit runs only for its kinds and direction", () => {
  const edits = [
    { at: "/a", kinds: ["cart"], forward: () => 1 },
    { at: "/b", direction: "request", forward: () => 1 },
    { at: "/c", kinds: ["order"], direction: "response", forward: () => 1 },
  ];
  expect(forward(edits, { a: 0, b: 0, c: 0 }).value).toEqual({ a: 0, b: 0, c: 1 });
});

test("one result has every refusal", () => {
  const result = forward([{ at: "/*", forward: (_, place) => place.refuse("No.", "x") }], { a: 1, b: 2 });
  expect(result.issues.map(({ path }) => path.join())).toEqual(["a,x", "b,x"]);
});

test("inherited names are absent, and __proto__ is an ordinary member", () => {
  const edits = ["/constructor", "/__proto__"].map((at) => ({ at, forward: () => ({ changed: true }) }));
  expect(JSON.stringify(forward(edits, {}).value)).toBe("{}");
  const { value } = forward(edits, JSON.parse('{"__proto__":1}'));
  expect([JSON.stringify(value), value.changed]).toEqual(['{"__proto__":{"changed":true}}', undefined]);
});

test("a path with no slash names its step", () => {
  expect(() => forward([{ at: "a", forward: () => 1 }], {})).toThrow('The step "one"');
});
