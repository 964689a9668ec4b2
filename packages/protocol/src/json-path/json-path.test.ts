import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Node } from "../json/node.js";
import { Budget, Unavailable } from "./budget.js";
import { toJsonPath } from "./format.js";
import { parseJsonPath } from "./parse.js";
import { select } from "./select.js";

const run = (query: string, value: unknown, steps = 1e6) =>
  select(parseJsonPath(query) ?? expect.unreachable(query), new Node(value), new Budget(steps)).map(
    (one) => one.value,
  );

describe("parsing", () => {
  test.each([
    "$",
    "$.größe",
    "$ .a [0]",
    "$[ 'a' , \"b\" , -1 , 1 : 5 : 2 , * ]",
    "$..*",
    "$..[0]",
    "$[::]",
    "$['\\ud83d\\ude00\\'\\/']",
    "$[? ! ( @.a == -0 || @.b < 1.5e+3 ) && $.c ]",
    "$[?length(value(@..a)) >= count(@.*)]",
    "$[?match(@.a, 'x.*')]",
    "$[?@[?@.a == null]]",
  ])("accepts %s", (query) => expect(parseJsonPath(query)).toBeDefined());

  test.each([
    "",
    "line_items[0]",
    "/line_items/0",
    " $",
    "$ ",
    "$.",
    "$..",
    "$.[0]",
    "$. a",
    "$.0",
    "$.a-b",
    "$[]",
    "$[a]",
    "$[01]",
    "$[-0]",
    "$[1,]",
    "$[9007199254740992]",
    "$['a",
    "$['\\\"']",
    "$['\n']",
    "$['\\ud800']",
    "$[?@.a = 1]",
    "$[?1]",
    "$[?!@.a == 1]",
    "$[?@.* == 1]",
    "$[?@..a == 1]",
    "$[?length(@.a)]",
    "$[?length(@.*) == 1]",
    "$[?count(1) == 1]",
    "$[?match(@.a, 'x') == true]",
    "$[?match(@.a)]",
    "$[?constructor(@.a)]",
  ])("refuses %j", (query) => expect(parseJsonPath(query)).toBeUndefined());

  test("refuses deep nesting without overflowing", () => {
    expect(parseJsonPath(`$[?${"(".repeat(1e5)}@${")".repeat(1e5)}]`)).toBeUndefined();
  });
});

describe("selection", () => {
  const list = [0, 1, 2, 3, 4];
  const rows = [{ a: 1, t: "x" }, { a: 2, t: "yy" }, { a: null }, { b: [1] }];
  test.each([
    ["$[-1,0,9]", list, [4, 0]],
    ["$[1:4:2]", list, [1, 3]],
    ["$[::-2]", list, [4, 2, 0]],
    ["$[3:0:-1]", list, [3, 2, 1]],
    ["$[-2:-9:-1]", list, [3, 2, 1, 0]],
    ["$[::0]", list, []],
    ["$.length", list, []],
    ["$.constructor", {}, []],
    ["$..a", rows, [1, 2, null]],
    ["$[?@.a].a", rows, [1, 2, null]],
    ["$[?!@.a].b", rows, [[1]]],
    ["$[?@.a >= 2 || @.t == 'x' && @.a != 2].t", rows, ["x", "yy"]],
    ["$[?@.a == @.missing].b", rows, [[1]]],
    ["$[?@.b == $[3].b].b", rows, [[1]]],
    ["$[?length(@.t) == 2].a", rows, [2]],
    ["$[?count(@.*) == 1 && value(@.*) == null].a", rows, [null]],
    ["$[?@ < '\u{10000}']", ["\uffff", "\u{10001}", 1], ["\uffff"]],
  ])("%s", (query, value, expected) => expect(run(query, value)).toEqual(expected));

  test("runs no pattern from a payload, and stops when the budget is spent", () => {
    expect(() => run("$[?match(@, '(a+)+b')]", ["aaaa"])).toThrow(Unavailable);
    expect(() => run("$..*..*", [[[[list]]]], 20)).toThrow(Unavailable);
  });
});

describe("formatting", () => {
  test("uses brackets only where a name needs them", () => {
    expect(toJsonPath(["signals", "dev.ucp.buyer_ip", 0, "0", `it's "\\`])).toBe(
      `$.signals['dev.ucp.buyer_ip'][0]['0']['it\\'s "\\\\']`,
    );
    expect(toJsonPath(["a", "\ud800", "b"])).toBe("$.a");
  });

  test("gives a query that selects the place again", () => {
    const name = fc.oneof(
      fc.string({ unit: "binary" }),
      fc.string({ unit: fc.constantFrom(..."'\"\\\n.a") }),
    );
    const property = fc.property(fc.array(fc.oneof(name, fc.nat(3))), (path) => {
      const value = path.reduceRight<unknown>(
        (inner, step) => (typeof step === "number" ? [...Array(step).fill(0), inner] : { [step]: inner }),
        "here",
      );
      expect(run(toJsonPath(path), value)).toEqual(["here"]);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});
