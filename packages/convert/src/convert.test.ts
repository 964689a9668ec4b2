import { expect, test } from "vitest";
import { convert, createConverter, onObject } from "./index.js";

const [OLD, NEW] = ["2026-04-08", "2026-08-25"];
const cart = (version) => ({
  ucp: { version },
  id: "c1",
  line_items: [{ quantity: 2 }],
  "com.example.note": { a: 1 },
});

test("reads a response's release and kind, and shares what did not change", () => {
  const input = cart(OLD);
  const result = convert(input, { to: NEW });
  expect(result).toEqual({ ok: true, value: cart(NEW), losses: [] });
  expect(result.value.line_items).toBe(input.line_items);
  expect(input).toEqual(cart(OLD));
});

test.each([
  ["a January payload", cart("2026-01-23"), { to: NEW }, "version_unsupported"],
  ["a January target", cart(OLD), { to: "2026-01-11" }, "version_unsupported"],
  ["a request with no release", { line_items: [] }, { to: NEW, operation: "create_cart" }, "version_missing"],
  ["a request with no operation", { line_items: [] }, { from: OLD, to: NEW }, "operation_unknown"],
  ["an array", [], { from: OLD, to: NEW }, "not_an_object"],
  ["a payload that is converted already", cart(NEW), { from: OLD, to: NEW }, "versions"],
  [
    "an operation that is too new",
    { query: "?" },
    { from: NEW, to: OLD, operation: "ask_business" },
    "new-capabilities",
  ],
])("refuses %s", (_, payload, options, code) => {
  expect(convert(payload, options)).toMatchObject({ ok: false, issues: [{ code }] });
});

test("passes on no body, and a payload of the release asked for", () => {
  const options = { from: OLD, to: NEW, operation: "get_cart", direction: "request" };
  expect(convert(undefined, options)).toEqual({ ok: true, value: undefined, losses: [] });
  expect(convert(cart(NEW), { to: NEW }).value).toEqual(cart(NEW));
});

test("converts an error response of any operation, a vendor's included", () => {
  const error = (version) => ({ ucp: { version, status: "error" }, messages: [] });
  for (const operation of [undefined, "create_checkout", "detokenize", "book_table"]) {
    expect(convert(error(NEW), { to: OLD, operation })).toEqual({ ok: true, value: error(OLD), losses: [] });
  }
});

test("runs an extension's steps beside UCP's", () => {
  const forward = onObject(({ a }) => ({ b: a }));
  const own = createConverter({
    [NEW]: [{ name: "note", edits: [{ at: "/com.example.note", kinds: ["cart"], forward }] }],
  });
  expect(own(cart(OLD), { to: NEW }).value).toEqual({ ...cart(NEW), "com.example.note": { b: 1 } });
});
