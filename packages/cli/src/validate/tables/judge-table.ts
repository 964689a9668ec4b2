import {
  type Diagnostic,
  DiagnosticError,
  errorDiagnostic,
  type Json,
  type JsonObject,
  setMember,
} from "@ucp/core";
import { rowShapeOf } from "@ucp/core/internal/payloads/row-shape";
import type { Issue } from "@ucp/core/validate";
import { EXIT } from "../../support/context.js";
import { faultsOf } from "../inputs.js";
import type { Judge } from "../judge.js";
import { append, unjudged, type Verdict } from "../verdict.js";
import { CellFault, cellReader } from "./cells.js";
import { readHeader } from "./header.js";
import { misfitOf, STRAY_QUOTE_REMEDY, swallowedRowsIn } from "./misfits.js";
import type { Row, TableSource } from "./table.js";

/** A verdict on the header if it is wrong, and then one on each row that is not empty. */
export async function* verdictsOnTable(
  file: string,
  source: TableSource,
  judge: Judge,
): AsyncGenerator<Verdict[]> {
  const { schemas, unique = [], table: options } = judge.options;
  if (!schemas) {
    const message = `This is a ${source.format === "text" ? "CSV or TSV" : "Parquet"} table, which does not say what its rows must be.`;
    yield [
      unjudged([
        errorDiagnostic("ambiguous-payload", message, "Add --schema FILE, with the schema of one row.", {
          file,
        }),
      ]),
    ];
    return;
  }
  const checks = await judge.validatorFor({});
  const shape = rowShapeOf(checks, judge.runtime.options.strict === true);
  try {
    const table =
      source.format === "parquet"
        ? await (await import("./parquet.js")).readParquet(file, source)
        : await (await import("./csv.js")).readCsv(file, source.bytes, shape.columns, options);
    const header = readHeader(table.header.cells, shape, unique);
    if (shape.columns.length > 0 && !header.fields.some((field) => field && shape.declares(field))) {
      const remedy = `Start the table with a header that names its columns, such as ${shape.columns.slice(0, 3).join(", ")}. If the schema is of a whole feed, choose that of a row with --def.`;
      throw new DiagnosticError(
        errorDiagnostic("invalid-table", "No header names any of the schema's columns.", remedy, { file }),
      );
    }
    const style = { decimal: options.decimal };
    const readers = header.fields.map((field) => cellReader(shape.typesOf(field ?? ""), style));
    let validator: Verdict["validator"] = checks;
    const warn = (...warnings: Diagnostic[]): void => {
      validator = { ...checks, warnings: [...(validator?.warnings ?? []), ...warnings] };
    };
    const verdictOn = ({ row, line }: Row, issues: Issue[], keys?: Verdict["keys"]): Verdict => ({
      line: line || undefined,
      row: row || undefined,
      text: "",
      exitCode: issues.length > 0 ? EXIT.findings : EXIT.ok,
      validator,
      issues,
      faults: [],
      keys,
    });
    let hasWarnedOfQuotes = false;
    const judgeRow = (row: Row): Verdict | undefined => {
      const misfit = source.format === "text" ? misfitOf(row, header.fields.length) : undefined;
      if (misfit) return verdictOn(row, [{ path: [], code: "invalid_row", message: misfit }]);
      const joined = table.delimiter && swallowedRowsIn(row, header.fields.length, table.delimiter);
      // Text may well hold commas and line breaks, but hardly a row's worth of tabs.
      if (joined && table.delimiter === "\t")
        return verdictOn(row, [
          { path: [], code: "invalid_row", message: `${joined} ${STRAY_QUOTE_REMEDY}` },
        ]);
      if (joined && !hasWarnedOfQuotes) {
        hasWarnedOfQuotes = true;
        const place = { file, line: row.line };
        warn({
          code: "joined-rows",
          severity: "warning",
          message: joined,
          remedy: STRAY_QUOTE_REMEDY,
          place,
        });
      }
      const value: JsonObject = {};
      const issues: Issue[] = [];
      let isEmpty = source.format === "text";
      for (let index = 0; index < readers.length; index++) {
        const [field, cell] = [header.fields[index], row.cells[index]];
        const read = typeof cell === "string" ? readers[index]?.(cell) : (cell ?? undefined);
        if (read === undefined || field === undefined) continue;
        isEmpty = false;
        if (read instanceof CellFault) issues.push({ path: [field], code: read.code, message: read.message });
        else if (field === "__proto__") setMember(value, field, read as Json);
        else value[field] = read as Json;
      }
      if (isEmpty) return undefined;
      const result = checks.validate(value);
      const isSaid = ({ path: [field], code }: Issue): boolean =>
        (code === "required" &&
          (field === undefined ? issues.length > 0 : header.missing.has(field as string))) ||
        issues.some(({ path }) => path[0] === field);
      if (!result.ok) issues.push(...result.issues.filter((issue) => !isSaid(issue)));
      return verdictOn(row, issues, unique.length > 0 ? judge.keysOf(value, header.unique) : undefined);
    };
    if (header.issues.length > 0) yield [{ ...verdictOn(table.header, [...header.issues]), isHeader: true }];
    let count = 0;
    for await (const rows of table.rows) {
      if (table.warnings.length > 0) warn(...table.warnings.splice(0));
      const verdicts: Verdict[] = [];
      for (const row of rows) {
        const verdict = judgeRow(row);
        if (verdict) append(verdicts, verdict);
      }
      count += verdicts.length;
      yield verdicts;
    }
    if (count === 0) {
      throw new DiagnosticError(
        errorDiagnostic("invalid-table", "The table has no rows.", "Check what wrote it.", { file }),
      );
    }
  } catch (thrown) {
    yield [unjudged(faultsOf(file, thrown))];
  }
}
