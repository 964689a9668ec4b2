export {
  BUMPS,
  type Bump,
  type Change,
  type ChangeSeverity,
  type Diff,
  type Party,
  type Witness,
} from "./change.js";
export type { ChangeCode } from "./codes.js";
export { type DiffOptions, diffSchemas } from "./diff-schemas.js";
export { changesetOf, migrationNote, type NoteOptions } from "./print/notes.js";
export { DIFF_FORMATS, type DiffFormat, type FormatOptions, formatDiff } from "./print/report.js";
