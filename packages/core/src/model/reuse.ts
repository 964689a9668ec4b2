import { unchangedDefinitions, unchangedDocuments } from "./changes.js";
import type { Model } from "./model.js";

/** A piece of output. It may rest only on its `id`, and on what is named here or is reached from there. */
export interface Piece {
  readonly id: string;
  /** By path. */
  readonly documents?: readonly string[];
  readonly definition?: string;
}

interface Memory {
  readonly earlier: ReadonlyMap<string, unknown>;
  readonly printed: Map<string, unknown>;
  readonly documents: ReadonlySet<string>;
  readonly definitions: ReadonlySet<string>;
  /** How many diagnostics the model had before anything was printed. */
  readonly reported: number;
}

const memories = new WeakMap<Model, Memory>();

/** Makes a model keep the pieces that are printed from it, and take over the unchanged ones of its predecessor. */
export function rememberOutput(model: Model, predecessor?: Model): void {
  const last = predecessor && memories.get(predecessor);
  // What was reported while printing must be reported again.
  const before = last && last.reported === predecessor.diagnostics.length ? predecessor : undefined;
  const documents = before ? unchangedDocuments(before.set, model.set) : new Set<string>();
  memories.set(model, {
    earlier: (before && last?.printed) ?? new Map(),
    printed: new Map(),
    documents,
    definitions: before ? unchangedDefinitions(before, model, documents) : new Set(),
    reported: model.diagnostics.length,
  });
}

/** What `print` gives, or what it gave for the model's predecessor if that must be the same. */
export function reused<T extends object | string>(
  model: Model,
  { id, documents = [], definition }: Piece,
  print: () => T,
  stillHolds: (earlier: T) => boolean = () => true,
): T {
  const memory = memories.get(model);
  if (!memory) return print();
  const key = `${definition ?? ""} ${id}`;
  const isUnchanged =
    documents.every((path) => memory.documents.has(path)) &&
    (definition === undefined || memory.definitions.has(definition));
  const earlier = isUnchanged ? (memory.earlier.get(key) as T | undefined) : undefined;
  const piece = earlier !== undefined && stillHolds(earlier) ? earlier : print();
  memory.printed.set(key, piece);
  return piece;
}
