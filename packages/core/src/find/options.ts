import type { Json } from "@ucp/protocol/json/value";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { DiagnosticError, errorDiagnostic } from "../diagnostics/diagnostic.js";
import type { FetchOptions } from "../fetch/download.js";
import type { Direction } from "../project/view.js";
import type { CheckOptions } from "../validate/compile-checks.js";
import type { CompiledValidator, Issue } from "../validate/index.js";

export interface RuntimeOptions extends CheckOptions {
  /** The shipped release to use, whatever a document's `ucp.version` says. */
  release?: string | undefined;
  /** Files or folders of schemas, found by `name` and `$id` before anything shipped or fetched. */
  paths?: readonly string[] | undefined;
  /** The same for schemas held in memory, keyed by URL. */
  schemas?: Readonly<Record<string, Json>> | undefined;
  /** A folder in which a URL's path names a file. */
  localBase?: string | undefined;
  /** The start of a URL that `localBase` stands for. */
  remoteBase?: string | undefined;
  /** Downloads the schemas and profiles that documents name. Off by default. */
  fetch?: boolean | FetchOptions | undefined;
  /** Lets a payload name a schema or profile by file path. Leave it off for payloads from others. */
  allowFilePaths?: boolean | undefined;
  /** Works out from a payload's fields what its declaration leaves open. On by default. */
  infer?: boolean | undefined;
  /** Keeps the fields that a transition plans to add. */
  includeFuture?: boolean | undefined;
  /** The operation of each JSON-RPC method whose service document leaves it open. */
  operations?: Readonly<Record<string, string>> | undefined;
  /** How many compiled validators to keep. The default is 100. */
  cacheSize?: number | undefined;
  /** Hears each stage of the pipeline. */
  trace?: ((stage: string, detail: string) => void) | undefined;
}

/** What to validate as. Whatever is left out is taken from the payload. */
export interface Selection {
  direction?: Direction | undefined;
  op?: string | undefined;
  /** A root capability and any extensions to add, each by its name or the end of it. */
  capabilities?: readonly string[] | undefined;
  /** An entry of the schema's `$defs`. */
  def?: string | undefined;
}

export interface RuntimeValidator<T = unknown> extends CompiledValidator<T> {
  /** What it validates, in words. */
  readonly description: string;
  /** The declared capabilities whose schemas it lacks. Their fields are not checked. */
  readonly unchecked: readonly string[];
  readonly warnings: readonly Diagnostic[];
  /** What a value gets wrong that its schemas let through: rules in prose, and undeclared extensions' fields. */
  readonly advise?: ((value: unknown) => Issue[]) | undefined;
}

export function missingFlag(message: string, flags: string): DiagnosticError {
  return new DiagnosticError(errorDiagnostic("ambiguous-payload", message, `Add ${flags}.`));
}
