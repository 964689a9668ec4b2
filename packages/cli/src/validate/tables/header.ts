import { nearestName } from "@ucp/core";
import type { RowShape } from "@ucp/core/internal/payloads/row-shape";
import type { Issue } from "@ucp/core/validate";
import { quote } from "@ucp/protocol/json/issue";

export interface Header {
  /** The field that each column is read as. One that is passed over has none. */
  readonly fields: readonly (string | undefined)[];
  readonly issues: readonly Issue[];
  /** Required fields that have no column. The header's error stands for every row's. */
  readonly missing: ReadonlySet<string>;
  /** The field that each name given to --unique stands for. */
  readonly unique: readonly string[];
}

/** A name without what people vary: letter case, spaces, punctuation and the form of accents. */
export function plainName(name: string): string {
  return name
    .normalize("NFC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** Pairs a table's columns with its schema's fields. `unique` names columns that must be there, in any spelling. */
export function readHeader(cells: readonly unknown[], shape: RowShape, unique: readonly string[]): Header {
  const names = cells.map((cell) => String(cell).trim());
  while (names.at(-1) === "") names.pop();
  const known = shape.columns;
  const matched = names.map((name) =>
    shape.declares(name)
      ? name
      : known.find((column) => name !== "" && plainName(column) === plainName(name)),
  );
  const absent = new Set(known.filter((column) => !matched.includes(column)));
  const issues: Issue[] = [];
  const refuse = (name: string, code: string, message: string): undefined =>
    void issues.push({ path: [name], code, message });
  const taken = new Set<string>();
  const fields = names.map((name, index) => {
    if (name === "") return undefined;
    let field = matched[index];
    if (field === undefined) {
      field = nearestName(name.toLowerCase(), absent) ?? nearestName(name, absent);
      if (field !== undefined)
        refuse(name, "unknown_column", `Unknown column ${quote(name)}. Did you mean "${field}"?`);
      else if (shape.isClosed) return refuse(name, "unknown_column", `Unknown column ${quote(name)}.`);
      field ??= name;
      absent.delete(field);
    }
    if (taken.has(field))
      return refuse(name, "repeated_column", `An earlier column is ${quote(field)} too. Keep one.`);
    taken.add(field);
    return field;
  });
  const fieldFor = (name: string): string =>
    fields[names.indexOf(name)] ??
    spelledLike(name, [...taken, ...known]) ??
    fields[names.findIndex((other) => plainName(other) === plainName(name))] ??
    name;
  const uniqueFields = unique.map(fieldFor);
  const missing = new Set([
    ...shape.required.filter((field) => absent.has(field)),
    ...uniqueFields.filter((field) => !taken.has(field) && spelledLike(field, names) === undefined),
  ]);
  for (const field of missing) {
    const what = shape.required.includes(field)
      ? `required column ${quote(field)}`
      : `column ${quote(field)}, which --unique names`;
    refuse(field, "missing_column", `Missing ${what}.`);
  }
  return { fields, issues, missing, unique: uniqueFields };
}

function spelledLike(name: string, names: readonly string[]): string | undefined {
  return names.includes(name) ? name : names.find((other) => plainName(other) === plainName(name));
}
