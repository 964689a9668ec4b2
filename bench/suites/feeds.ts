import { execFileSync } from "node:child_process";
import { appendFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parquetWriteFile } from "hyparquet-writer";
import { peakMegabytes, ratio, type Suite, scratchFolder, timeProcesses, UCPC } from "../measure.js";

const ROWS = 1_000_000;
const SHARD = 500_000;
const SCHEMA = fileURLToPath(new URL("../../examples/product-feed/product.schema.json", import.meta.url));
const COLUMNS: Record<string, (row: number) => string | number | boolean> = {
  id: (row) => String(row).padStart(8, "0"),
  title: (row) => `Green tea number ${row} in a tin`,
  gtin: (row) => String(2e12 + row),
  price: (row) => (row % 9000) / 4 + 1.25,
  currency: () => "EUR",
  in_stock: (row) => row % 3 > 0,
  link: (row) => `https://shop.example/p/${row}`,
  tags: () => "[]",
};

/** Splits the rows into arrays of text and checks nothing. */
const PARSE_ONLY = `require("node:fs").createReadStream(process.argv[1])
  .pipe(require(${JSON.stringify(createRequire(import.meta.url).resolve("csv-parse"))}).parse())
  .on("data", () => {})`;

function writeText(file: string, delimiter: string): void {
  const line = (row: number): string =>
    `${Object.values(COLUMNS)
      .map((cell) => cell(row))
      .join(delimiter)}\n`;
  writeFileSync(file, `${Object.keys(COLUMNS).join(delimiter)}\n`);
  for (let start = 0; start < ROWS; start += 10_000) {
    appendFileSync(file, Array.from({ length: 10_000 }, (_, row) => line(start + row)).join(""));
  }
}

export const run: Suite = async () => {
  const folder = scratchFolder();
  const files = {
    CSV: join(folder, "feed.csv"),
    TSV: join(folder, "feed.tsv"),
    Parquet: join(folder, "feed.parquet"),
  };
  writeText(files.CSV, ",");
  writeText(files.TSV, "\t");
  const columnData = Object.entries(COLUMNS).map(([name, cell]) => ({
    name,
    data: Array.from({ length: ROWS }, (_, row) => cell(row)),
  }));
  parquetWriteFile({ filename: files.Parquet, columnData, rowGroupSize: SHARD });
  const validate = (file: string): string[] => [UCPC, "validate", file, "--schema", SCHEMA];
  // This throws unless every row is valid, so that no figure below times a failure.
  for (const file of Object.values(files))
    execFileSync(process.execPath, validate(file), { stdio: "ignore" });

  const [parsing = 0, checking = 0] = timeProcesses([["-e", PARSE_ONLY, files.CSV], validate(files.CSV)], 3);
  return [
    {
      name: "Validate 1,000,000 CSV rows, against csv-parse alone",
      ...ratio(checking, parsing),
      unit: "×",
      atMost: 1.5,
    },
    ...Object.entries(files).map(([format, file]) => ({
      name: `Peak memory for 1,000,000 rows of ${format}`,
      value: peakMegabytes([...validate(file), "--json", "--unique", "id"]),
      unit: "MB",
      atMost: 250,
      detail: "8 columns, with --json and --unique",
    })),
  ];
};
