import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { parquetWriteBuffer } from "hyparquet-writer";
import { describe, expect, test } from "vitest";
import { runCli, tempFolder } from "../../support/run-cli.test-util.js";
import { UniqueColumns } from "../unique.js";

const TYPED = {
  required: ["sku", "net_price"],
  properties: {
    sku: { type: "string" },
    name: { type: "string" },
    net_price: { $ref: "#/$defs/price" },
    stock: { type: "integer" },
    active: { anyOf: [{ type: "boolean" }, { type: "null" }] },
    sizes: { type: "array", items: { type: "integer" } },
  },
  $defs: { price: { type: "number" } },
};
const ROW = { sku: "007", name: "Thé,\n5 €", net_price: 1234.5, active: true, sizes: [1] };
/** Accepts only the right value, so that a misreading cannot pass. */
const EXACT = { ...TYPED, const: ROW };
const CLEAN = 'sku,name,net_price,stock,active,sizes\n007,"Thé,\n5 €",1234.5,,true,[1]\n';
const parquet = (columns, options) =>
  Buffer.from(
    parquetWriteBuffer({
      columnData: Object.entries(columns).map(([name, data]) => ({ name, data })),
      ...options,
    }),
  );
const PARQUET = parquet({
  sku: ["007"],
  name: [ROW.name],
  net_price: [1234.5],
  active: [true],
  sizes: ["[1]"],
  stock: [""],
});

async function validate(files, schema, ...flags) {
  const folder = tempFolder({ ...files, "s.json": schema });
  const paths = Object.keys(files).map((name) => join(folder, name));
  const result = await runCli(["validate", ...paths, "--schema", join(folder, "s.json"), "--json", ...flags]);
  const lines = result.stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const errors = lines.flatMap(({ errors, row, header }) =>
    errors.map(({ code, path }) => `${header ? "header" : row} ${path} ${code}`),
  );
  return { ...result, lines, errors };
}

test.each([
  ["clean", "a.csv", CLEAN],
  ["no suffix", "feed", CLEAN],
  ["gzip", "a.csv.gz", gzipSync(CLEAN)],
  ["a byte order mark", "a.csv", `\ufeff${CLEAN}`],
  ["UTF-16 with tabs", "a.txt", Buffer.from(`\ufeff${CLEAN.replace(/,(?!\n)/g, "\t")}`, "utf16le")],
  ["Windows-1252", "a.csv", Buffer.from(CLEAN.replace("€", "\x80"), "latin1")],
  [
    "semicolons and a decimal comma",
    "a.csv",
    `sep=;\r\n${CLEAN.replace(/,(?!\n)/g, ";").replace("1234.5", "1.234,5")}`,
  ],
  ["a title and empty rows", "a.csv", `Prices, by sku,,\n\n${CLEAN.replace("\n", "\n,,,,,\n\n")}\n , ,\n`],
  [
    "capitals",
    "a.csv",
    CLEAN.replace("sku", "SKU").replace("net_price", "Net Price").replace("true", "TRUE"),
  ],
  ["a space after each comma", "a.csv", CLEAN.replace(/,(?!\n)/g, ", ")],
  ["a formula that keeps zeros", "a.csv", CLEAN.replace("007", '="007"')],
  ["Parquet", "a.parquet", PARQUET],
  ["gzipped Parquet", "a.parquet.gz", gzipSync(PARQUET)],
])("a table reads the same: %s", async (_, name, content) => {
  expect(await validate({ [name]: content }, EXACT)).toMatchObject({
    code: 0,
    lines: [{ valid: true, errors: [] }],
  });
});

test("an error has the row, the column and the line", async () => {
  const { lines, errors } = await validate(
    { "a.csv": `${CLEAN}\n8,,x,1.5,yes,"[1,]"\n9,a,b,1,2,3,4\n` },
    TYPED,
  );
  expect(errors).toEqual([
    "4 /sizes invalid-json",
    "4 /net_price type",
    "4 /stock type",
    "4 /active type",
    "5  invalid_row",
  ]);
  expect(lines.map(({ line }) => line)).toEqual([undefined, 5, 6]);
});

test.each([
  ["sku,net_prise", "header /net_prise unknown_column"],
  ["sku,other", "header /net_price missing_column"],
  ["sku,net_price,SKU", "header /SKU repeated_column"],
])("the header %s is one error", async (header, error) => {
  expect(await validate({ "a.csv": `${header}\n1,2\n3,4\n` }, TYPED)).toMatchObject({
    code: 1,
    errors: [error],
  });
});

describe("what is ambiguous", () => {
  const table = { "a.tsv": "sku\tnet_price\tstock\n4.00638E+12\t1\n1\t1,234\n2\t1\t2.000\n" };

  test("is named", async () => {
    expect((await validate(table, TYPED)).errors).toEqual([
      "2 /sku spreadsheet_number",
      "3 /net_price ambiguous_number",
      "4 /stock ambiguous_number",
    ]);
  });

  test.each([
    ["point", 1234],
    ["comma", 1.234],
  ])("is settled by --decimal %s", async (mark, price) => {
    const schema = { ...TYPED, const: { sku: "1", net_price: price } };
    expect((await validate(table, schema, "--decimal", mark)).lines[1].valid).toBe(true);
  });
});

test.each([
  ["never closed", "a.csv", 'sku,net_price\n1,2\n"3,4\n5,6\n'],
  ["swallowed", "a.csv", 'sku,name,net_price\n1,"Tea,2\n3,"Cup",4\n'],
  [
    "not UTF-8",
    "a.csv",
    Buffer.concat([Buffer.from("sku,net_price\né,1\n"), Buffer.from("é,1\n", "latin1")]),
  ],
  ["No header", "a.csv", "1,2\n3,4\n"],
  ["no rows", "a.csv", "sku,net_price\n"],
  ["XML", "a.csv", "<rss></rss>"],
  ["xlsx", "a.csv", "PK\x03\x04"],
  ["Parquet file cannot be read", "a.parquet", PARQUET.subarray(0, 60)],
])("a broken table is refused: %s", async (words, name, content) => {
  const { code, stdout } = await validate({ [name]: content }, TYPED);
  expect(code).toBeGreaterThan(0);
  expect(stdout).toContain(words);
});

test("Parquet rows are numbered across groups and pages", async () => {
  const sku = Array.from({ length: 120_000 }, (_, n) =>
    n === 3 || n === 100_001 || n === 119_999 ? null : "a",
  );
  const file = parquet({ sku, net_price: sku.map(() => 1n) }, { rowGroupSize: 110_000 });
  expect((await validate({ "a.parquet": file }, TYPED)).errors).toEqual(
    [4, 100_002, 120_000].map((row) => `${row} /sku required`),
  );
});

test("Parquet's lists and structs stay with their rows, page after page", async () => {
  const sku = Array.from({ length: 3000 }, (_, n) => `s${n}`);
  const group = (name, num_children, repetition_type, more) => ({
    name,
    num_children,
    repetition_type,
    ...more,
  });
  const schema = [
    { name: "root", num_children: 2 },
    { name: "sku", type: "BYTE_ARRAY", converted_type: "UTF8", repetition_type: "REQUIRED" },
    group("box", 1, "OPTIONAL"),
    group("sizes", 1, "OPTIONAL", { converted_type: "LIST" }),
    group("list", 1, "REPEATED"),
    { name: "element", type: "INT32", repetition_type: "OPTIONAL" },
  ];
  const box = sku.map((_, n) => (n % 7 === 0 ? null : { sizes: Array(n % 5).fill(n) }));
  const rows = {
    properties: { sku: true, box: { properties: { sizes: { not: { const: [2504, 2504, 2504, 2504] } } } } },
  };
  const { errors, lines } = await validate(
    { "a.parquet": parquet({ sku, box }, { schema, pageSize: 500 }) },
    rows,
  );
  expect([errors, lines.length]).toEqual([["2505 /box/sizes not"], 3000]);
});

test("--unique sees every shard, in any format", async () => {
  const files = { "1.csv": "sku,net_price\n01,1\n1,1\n", "2.jsonl": '{"sku":"1","net_price":1}\n' };
  const { lines } = await validate(files, TYPED, "--unique", "sku");
  expect(lines.map(({ valid }) => valid)).toEqual([true, true, false]);
  expect(lines[2].errors[0].message).toMatch(/3 of .*1\.csv/);
});

test("the set of seen keys agrees with a Set", () => {
  const keys = fc.sample(fc.string({ unit: fc.constantFrom(..."abcé🍵"), maxLength: 8 }), {
    seed: 1,
    numRuns: 20_000,
  });
  const [unique, seen] = [new UniqueColumns(["id"]), new Set()];
  const found = keys.map((key) => unique.check("f", { keys: [key], issues: [], exitCode: 0 }).exitCode === 1);
  expect(found).toEqual(keys.map((key) => seen.size === seen.add(key).size));
});

describe("--unique in any spelling", () => {
  const feed = { "a.csv": "SKU,Net price,Shelf No\na,x,1\nb,2,1\nc,2,3\n" };
  test.each(["Net price", "net_price", "NETPRICE"])("%s keeps the column's checks", async (name) => {
    const { errors } = await validate(feed, TYPED, "--unique", name);
    expect(errors).toEqual(["2 /net_price type", `4 /${name} unique`]);
  });

  test("finds a column that the schema lacks", async () => {
    expect((await validate(feed, TYPED, "--unique", "shelf_no")).errors).toContain("3 /shelf_no unique");
  });

  test("reports a missing column once", async () => {
    const { errors } = await validate({ "a.csv": "net_price\n1\n" }, TYPED, "--unique", "SKU");
    expect(errors).toEqual(["header /sku missing_column"]);
  });
});

describe("two stray quotes", () => {
  test.each([
    ["in a middle column", 'a\t"Pipe\t1\nb\tHose\t2\nc\tTap 3"\t3\n'],
    ["in the first column", '"a\tPipe\t1\nb"\tHose\t2\n'],
    ["in two columns", '"a\tPipe\t1\nb\tHose 3"\t2\n'],
  ])("%s fail the row of a TSV", async (_, rows) => {
    const { errors } = await validate({ "a.tsv": `sku\tname\tnet_price\n${rows}` }, TYPED);
    expect(errors).toEqual(["2  invalid_row"]);
  });

  test("get a warning in a CSV", async () => {
    const { code, stderr } = await validate(
      { "a.csv": 'sku,name,net_price\na,"Pipe,1\nb,Tap 3",3\n' },
      TYPED,
    );
    expect([code, stderr]).toEqual([0, expect.stringContaining("join lines 2 to 3")]);
  });

  test.each([
    ["a.csv", 'sku,name,net_price\na,"Red, tall\nWide, light",3\n'],
    ["a.tsv", 'sku\tname\tnet_price\n"a\nb"\t"<ul>\n\t\t<li>\n</ul>"\t3\n'],
  ])("are not seen in the prose of %s", async (name, text) => {
    const { code, stderr } = await validate({ [name]: text }, TYPED);
    expect([code, stderr.includes("joined-rows")]).toEqual([0, false]);
  });
});
