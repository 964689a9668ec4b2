import type { Schema, View } from "@ucp/core";
import type { Scope } from "../catalog.js";
import { capitalize, code, series, text } from "../markdown.js";
import { statusOf } from "./constraints.js";
import { fieldsOf } from "./fields.js";
import { nestedRows, REQUIRED_CELLS, type Row, rowsOf } from "./rows.js";
import { shapeOf } from "./structure.js";

/** One schema as one view has it. */
export interface Reading {
  readonly view: View;
  readonly schema: Schema;
  readonly scope: Scope;
}

interface Entry {
  readonly row: Row;
  /** A deprecation or an announced change. */
  readonly status: string | undefined;
}

const STATES = new Map([
  [REQUIRED_CELLS.required, "required"],
  [REQUIRED_CELLS.optional, "optional"],
]);

/** The rows of one view, with the fields that only the others have, and a note on where each differs. */
export function rowsAcrossViews(schema: Schema, scope: Scope, others: readonly Reading[]): Row[] {
  const shown = [...entriesOf(schema, scope).values()];
  if (others.length === 0) return shown.map(({ row }) => row);
  // A link asks for its type's table to be written, so rows that are only compared have none.
  const compared = others.map((other) => entriesOf(other.schema, { ...other.scope, link: () => "" }));
  const own = entriesOf(schema, { ...scope, link: () => "" });
  const keys = [...own.keys()];
  // The fullest view comes nearest to the order in which the fields were written.
  for (const entries of compared.toSorted((left, right) => right.size - left.size)) {
    let after = -1;
    for (const key of entries.keys()) {
      if (!keys.includes(key)) keys.splice(after + 1, 0, key);
      after = keys.indexOf(key);
    }
  }
  const shownByKey = new Map([...own.keys()].map((key, index) => [key, shown[index]]));
  return keys.flatMap((key): Row[] => {
    const found = compared.map((entries) => entries.get(key));
    const home = others[found.findIndex(Boolean)];
    const entry = shownByKey.get(key) ?? (home && entriesOf(home.schema, home.scope, key).get(key));
    if (!entry) return [];
    const [name, type, required, description] = entry.row;
    const usual = own.get(key);
    const notes = [
      ...grouped(others, (index) => {
        const state = stateOf(found[index]);
        return usual && state === stateOf(usual) ? undefined : state;
      }).map(([state, where]) => `${capitalize(state)} ${where}.`),
      ...grouped(others, (index) => {
        const status = found[index]?.status;
        return status === entry.status ? undefined : status;
      }).map(([status, where]) => `${capitalize(where)}: ${status}`),
    ];
    if (usual) return [[name, type, required, [description, ...notes].join(" ").trim()]];
    const isReturned = others.some(({ view }, index) => view.direction === "response" && found[index]);
    const words = [description, ...notes, `Omitted in ${isReturned ? "other " : ""}responses.`]
      .join(" ")
      .trim();
    const isEverRequired = found.some((one) => one?.row[2] === REQUIRED_CELLS.required);
    const where = isReturned ? "In some operations" : "In requests";
    return [[name, type, isEverRequired ? where : REQUIRED_CELLS.optional, words]];
  });
}

/** The rows by name, or only those of the field that holds the row `only`. Union forms may repeat a name. */
function entriesOf(schema: Schema, scope: Scope, only?: string): Map<string, Entry> {
  const flat = shapeOf(schema, scope);
  const fields = fieldsOf(flat, scope);
  const entries = new Map<string, Entry>();
  const add = (holder: string, rows: Row[], status?: string): void => {
    for (const [index, row] of rows.entries()) {
      let key = `${holder}\n${row[0]}`;
      while (entries.has(key)) key += "+";
      entries.set(key, { row, status: index === 0 ? status : undefined });
    }
  };
  if (fields.length === 0) add("", nestedRows(flat, scope, ""));
  for (const field of fields) {
    if (only !== undefined && !only.startsWith(`${code(field.name)}\n`)) continue;
    add(code(field.name), rowsOf(field, scope), statusOf(shapeOf(field.schema ?? true, scope)));
  }
  return entries;
}

function stateOf(entry: Entry | undefined): string {
  if (!entry) return "omitted";
  const required = entry.row[2];
  const inWords = required.charAt(0).toLowerCase() + required.slice(1);
  return STATES.get(required) ?? (required.includes(" ") ? `required ${inWords},` : inWords);
}

/** Each distinct phrase, and the views that have it: "in requests", "on create and update". */
function grouped(
  others: readonly Reading[],
  phraseAt: (index: number) => string | undefined,
): [string, string][] {
  const phrases = others.map((_, index) => phraseAt(index));
  const isRequest = ({ view }: Reading): boolean => view.direction === "request";
  const opsOf = (some: readonly Reading[]): string =>
    series(
      some.map(({ view }) => text(view.op.replaceAll("_", " "))),
      "and",
    );
  return [...new Set(phrases)].flatMap((phrase): [string, string][] => {
    if (phrase === undefined) return [];
    const having = others.filter((_, index) => phrases[index] === phrase);
    const requests = having.filter(isRequest);
    const responses = having.filter((one) => !isRequest(one));
    const isEveryRequest = requests.length === others.filter(isRequest).length;
    const places = [
      ...(requests.length > 0 ? [isEveryRequest ? "in requests" : `on ${opsOf(requests)}`] : []),
      ...(responses.length > 0 ? [`in the response to ${opsOf(responses)}`] : []),
    ];
    return [[phrase, places.join(", and ")]];
  });
}
