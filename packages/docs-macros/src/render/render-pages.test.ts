import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { linksIn, load, render, rowsIn, SHOP, STR } from "../docs.test-util.js";
import { renderPages } from "./render-pages.js";

const namesIn = (call: string) =>
  rowsIn(render(`{{ ${call} }}`, SHOP).text).map(([name]) => name?.replaceAll("`", ""));

describe("macros", () => {
  test.each([
    ["schema_fields('basket_create_req', 'basket')", ["items", "note"]],
    ["schema_fields(\n  entity_name = \"types/item\",\n  direction='request', op='update',\n)", ["id"]],
    [
      "extension_schema_fields('gift.json#/$defs/com.example.shop.basket', 'x')",
      ["id", "items", "items[].wrap", "note", "card"],
    ],
    ["extension_fields('gift', 'x')", ["items[].wrap", "items[].wrap", "card"]],
    [
      "extension_additions('com.example.shop.gift', target='basket')",
      ["items[].wrap", "items[].wrap", "card"],
    ],
    [
      "method_fields('update_basket', 'rest.openapi.json', 'x', io_type='request')",
      ["key", "id", "items", "note"],
    ],
    ["method_fields('create_basket', 'mcp.openrpc.json')", ["basket", "id", "items", "note"]],
    ["header_fields('update_basket', 'rest.openapi.json')", ["Trace"]],
    ["auto_generate_schema_reference('types', 'reference')", ["id", "price"]],
    [
      "auto_generate_schema_reference('.', include_extensions=False, base_dir='source/shop')",
      ["id", "items", "note"],
    ],
    ["schema_fields('basket', 'x', render_inline=False)", []],
  ])("%s", (call, names) => {
    expect(render(`{{ ${call} }}`, SHOP).diagnostics).toEqual([]);
    expect(namesIn(call)).toEqual(names);
  });

  test("the matrix sets fields against operations", () => {
    expect(rowsIn(render("{{ field_matrix('basket') }}", SHOP).text)).toEqual([
      ["`id`", "omitted", "**required**", "**required**"],
      ["`items`", "**required**", "**required**", "**required**"],
      ["`note`", "optional", "optional", "optional"],
    ]);
  });

  test("the diagram puts each extension under its parent", () => {
    expect(render("{{ capability_diagram() }}", SHOP).text).toContain(
      "com.example.shop.basket\n└── com.example.shop.gift",
    );
    expect(render("{{ capability_diagram('mermaid') }}", SHOP).text).toContain("n0 --> n1");
  });
});

describe("a mistake gives its line and the nearest name, and no output", () => {
  test.each([
    ["schema_feilds('basket')", '"schema_fields"'],
    ["constructor('x')", "Did you mean"],
    ["schema_fields('baskt_resp')", '"basket_resp"'],
    ["schema_fields('basket_creat_req')", '"basket_create_req"'],
    ["schema_fields('basket', render_inlin=False)", '"render_inline"'],
    ["extension_schema_fields('gift.json#/$defs/com.example.shop.baskit')", "shop.basket"],
    ["extension_fields('gift', target='bucket')", '"basket"'],
    ["method_fields('update_baskets', 'rest.openapi.json')", '"update_basket"'],
    ["header_fields('update_basket', 'rest.opnapi.json')", '"rest.openapi.json"'],
    ["auto_generate_schema_reference('typs')", '"shop/types"'],
    ["ucp_verison", '"ucp_version"'],
    ["schema_fields()", "entity_name"],
    ["schema_fields", "An argument is"],
    ["schema_fields('bas' + 'ket')", "An argument is"],
    ["schema_fields(process.exit(1))", "An argument is"],
    ["schema_fields('basket').constructor('x')()", "An argument is"],
  ])("%s", (call, remedy) => {
    const { files, diagnostics } = render(`# Title\n\n{{ ${call} }}\n`, SHOP);
    expect(files).toEqual([]);
    expect(diagnostics).toMatchObject([
      { place: { file: "page.md", line: 3 }, remedy: expect.stringContaining(remedy) },
    ]);
  });
});

test("text without a macro stays byte for byte", () => {
  const { model } = load(SHOP);
  const piece = fc.constantFrom(
    "\ufeff",
    "\r\n",
    "\n",
    " ",
    "{{ name }}",
    "{{ 7 * 7 }}",
    "{% if x %}",
    "{# c #}",
    "$&",
    "}}",
    "```",
    "\0",
  );
  const holds = (pieces: string[]) => {
    const page = { file: "p.md", path: "p.md", text: pieces.join("") };
    expect(renderPages([page], model).files).toEqual([{ path: "p.md", text: page.text }]);
  };
  fc.assert(fc.property(fc.array(piece), holds), { seed: 1 });
});

test("code and raw blocks keep their calls, and the version is filled in everywhere else", () => {
  const code = "`{{ nope() }}`\n````md\n```\n{{ nope() }} {{ ucp_version }}\n````\n";
  const { text } = render(`${code}{% raw %}{{ ucp_version }}{% endraw %} {{ucp_version}}`, SHOP);
  expect(text).toBe(`${code.replace("{{ ucp_version }}", "V")}{{ ucp_version }} V`);
});

test("a macro call in a description is not expanded", () => {
  const schema = { properties: { f: { description: "{{ ucp_version }} a|b <i>" } } };
  expect(rowsIn(render("{{ schema_fields('a') }}", { "a.json": schema }).text)[0]?.[3]).toBe(
    "&#123;&#123; ucp_version &#125;&#125; a\\|b &lt;i&gt;",
  );
});

test("a table takes the page's line ends and indentation, and is set off from the text", () => {
  const { text } = render("- a\r\n  {{ field_matrix('types/item') }}\r\n  b\r\n", SHOP);
  expect(text).toMatch(/^- a\r\n {2}\r\n( {2}\|.*\r\n){4} {2}\r\n {2}b\r\n$/);
});

test("links go to the page that shows a type, or else to a page of the rest", () => {
  const page = (path: string, name: string) => ({ file: path, path, text: `{{ schema_fields('${name}') }}` });
  const pages = [
    page("a/one.md", "basket"),
    page("b (2)/two.md", "item"),
    page("three.md", "basket_complete_req"),
  ];
  const { files } = renderPages(pages, load(SHOP).model);
  expect(linksIn(files)).toEqual([
    { link: "](../b%20%282%29/two.md#ItemResponse)", resolves: true },
    { link: "](other-types.md#ItemCompleteRequest)", resolves: true },
  ]);
});

test("two files of one name are told apart by the page's hint, or else refused", () => {
  const schemas = { "x/a.json": { properties: { x: true } }, "y/a.json": { properties: { y: true } } };
  expect(rowsIn(render("{{ schema_fields('a', 'y/page') }}", schemas).text)[0]?.[0]).toBe("`y`");
  expect(render("{{ schema_fields('a') }}", schemas).diagnostics).toMatchObject([{ code: "ambiguous-name" }]);
});

test("a name may climb out of a folder", () => {
  expect(namesIn("schema_fields('../../shop/./types/item', 'other/page')")).toEqual(["id", "price"]);
});

test("the page of the rest lies in the folder that holds the pages with tables", () => {
  const page = (path: string, text: string) => ({ file: path, path, text });
  const table = "{{ schema_fields('basket') }}";
  const pages = [
    page("index.md", "{{ ucp_version }}"),
    page("spec/a/b.md", table),
    page("spec/ab.md", table),
  ];
  const { files } = renderPages(pages, load(SHOP).model);
  expect(files.at(-1)?.path).toBe("spec/other-types.md");
  expect(linksIn(files).map(({ resolves }) => resolves)).toEqual([true, true]);
});

test("the reference heads an extension's entries by their titles or keys", () => {
  const $defs = {
    gift_card: STR,
    note: { ...STR, title: "A note" },
    "com.example.shop.gift": { business_schema: { ...STR, title: "Settings" } },
    ...SHOP["shop/gift.json"].$defs,
  };
  const schemas = { ...SHOP, "shop/gift.json": { ...SHOP["shop/gift.json"], $defs } };
  const { text } = render("{{ auto_generate_schema_reference(include_capability=False) }}", schemas);
  expect(text.match(/^#.*/gm)).toEqual([
    "### Gift",
    "#### Gift Card",
    "#### A note",
    "#### com.example.shop.gift",
    "##### Settings",
    "#### com.example.shop.basket",
  ]);
});
