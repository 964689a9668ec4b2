import { declarationOf } from "@ucp/protocol/declarations/capabilities";
import { payloadKindOf, profileUrlOf } from "@ucp/protocol/declarations/payload-kind";
import type { Schema } from "@ucp/standalone/json-schema/schema";
import { compositionsOf, multipleRoots, uncheckedWarning } from "../compose/compositions.js";
import { definitionNamed, entriesOf } from "../compose/entry-schemas.js";
import { type Diagnostic, DiagnosticError, errorDiagnostic } from "../diagnostics/diagnostic.js";
import { type CapabilityList, readProfile, versionOf } from "../find/capability-list.js";
import type { RuntimeOptions, Selection } from "../find/options.js";
import { missingFlag } from "../find/options.js";
import { openSchema, Workspace } from "../find/workspace.js";
import { reportTypeConflicts } from "../normalize/type-conflicts.js";
import { type Direction, RESPONSE, type View } from "../project/view.js";
import { SchemaPrinter } from "./print-schema.js";

export interface ResolveOptions extends RuntimeOptions, Selection {
  /** Inlines the references of a schema file. A composed schema is always self-contained. */
  bundle?: boolean | undefined;
  /** Keeps the root's members that are not JSON Schema's, such as `name` and `requires`. */
  keepMetadata?: boolean | undefined;
  /** Prints ucp-schema's layout: each bundled definition stands alone, and each extension is one `allOf` branch. */
  compatible?: boolean | undefined;
}

export interface PrintedSchema {
  readonly schema: Schema;
  readonly warnings: readonly Diagnostic[];
}

/** The schema of a payload's or profile's capabilities. With no `op` it keeps its annotations. */
export async function composeSchema(payload: unknown, options: ResolveOptions = {}): Promise<PrintedSchema> {
  const listing = await listingOf(payload, options);
  const workspace = new Workspace(options, versionOf(listing));
  const { set } = workspace;
  const view = viewOf(options, payloadKindOf(payload) === "request" ? "request" : "response");
  return workspace.settle(() => {
    const { candidates } = compositionsOf(workspace, listing, options);
    const [composition] = candidates;
    if (!composition || candidates.length > 1) throw multipleRoots(listing, candidates);
    const unchecked = composition.unchecked.map((entry) => uncheckedWarning(listing, entry));
    // A schema without one of its parts would be passed on as if it were whole.
    if (unchecked.length > 0) throw new DiagnosticError(unchecked.map(asUnavailable));
    if (view) options.trace?.("resolve", `resolving for ${view.direction}/${view.op}`);
    else options.trace?.("compose", "composing schemas (annotations preserved)");
    const printer = new SchemaPrinter(workspace, { ...options, view });
    const schema =
      options.def === undefined
        ? printer.composition(composition)
        : printer.entries(entriesOf(set, composition, view ?? RESPONSE, options.def));
    return { schema, warnings: set.diagnostics };
  });
}

/** One view of a schema file or URL as standard JSON Schema. If it holds a payload, that is composed first. */
export async function resolveSchema(location: string, options: ResolveOptions): Promise<PrintedSchema> {
  const { bundle = false, def, trace } = options;
  const workspace = new Workspace(options);
  const root = await workspace.settle(() => openSchema(workspace, location));
  const { value, kind } = root.document;
  if (declarationOf(value) || payloadKindOf(value) === "request") {
    if (!bundle)
      return composeSchema(value, {
        ...options,
        allowFilePaths: options.allowFilePaths && root.document.root !== undefined,
      });
    const message = "--bundle does not apply to payload input, whose schema is always self-contained.";
    throw new DiagnosticError(errorDiagnostic("usage", message, "Remove --bundle, or name a schema file."));
  }
  trace?.("detect", `input is a ${kind === "data" ? "JSON" : kind} file (no ucp.capabilities)`);
  const view = viewOf(options, undefined);
  if (!view)
    throw missingFlag("--request or --response is required for schema input.", "one of them, and --op");
  if (bundle) trace?.("bundle", "inlining $ref pointers");
  if (bundle && options.localBase !== undefined) {
    trace?.("bundle", `mapping ${options.remoteBase ?? "URLs"} to ${options.localBase}`);
  }
  trace?.("resolve", `resolving for ${view.direction}/${view.op}${options.strict ? " (strict)" : ""}`);
  const print = (): Schema => {
    const printer = new SchemaPrinter(workspace, { ...options, view });
    const entry = def === undefined ? root : definitionNamed(root, def);
    const schema = def === undefined ? printer.document(root, bundle) : printer.entries([entry]);
    const severity = options.compatible ? "error" : "warning";
    reportTypeConflicts(workspace.set, entry, { view, severity, followsFiles: bundle || def !== undefined });
    return schema;
  };
  const { diagnostics } = workspace.set;
  if (bundle || def !== undefined) return { schema: await workspace.settle(print), warnings: diagnostics };
  // References stay as they are written, so one that leads nowhere here may still work for the reader.
  const schema = workspace.offline(print);
  const tolerated = ["missing-reference", ...(options.compatible ? ["missing-anchor"] : [])];
  for (const diagnostic of diagnostics)
    if (tolerated.includes(diagnostic.code)) diagnostic.severity = "warning";
  workspace.throwOnErrors();
  return { schema, warnings: diagnostics };
}

async function listingOf(payload: unknown, options: ResolveOptions): Promise<CapabilityList> {
  const declared = declarationOf(payload);
  if (declared?.capabilities.length || (declared && options.capabilities?.length)) {
    const from = payloadKindOf(payload) === "profile" && options.capabilities?.length ? "profile" : "payload";
    return { ...declared, from, allowsFiles: Boolean(options.allowFilePaths) };
  }
  const url = profileUrlOf(payload);
  if (url !== undefined) return readProfile(url, false, options);
  const message =
    "This is not a self-describing payload: it has no capabilities in ucp.capabilities and no meta.profile.";
  throw new DiagnosticError(errorDiagnostic("no-capabilities", message, 'For a schema file, use "resolve".'));
}

function viewOf({ op, direction }: Selection, inferred: Direction | undefined): View | undefined {
  const chosen = direction ?? inferred;
  return op === undefined || chosen === undefined ? undefined : { direction: chosen, op };
}

function asUnavailable(warning: Diagnostic): Diagnostic {
  const message = warning.message.replace("was not checked", "cannot be composed");
  return { ...warning, code: "schema-unavailable", severity: "error", message };
}
