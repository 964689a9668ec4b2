import {
  appendPointer,
  type Diagnostic,
  DiagnosticError,
  errorDiagnostic,
  isObject,
  type Json,
  keyOf,
  type Model,
  type Place,
  Projection,
  parseText,
  placeAtOffset,
  placeAtPointer,
  throwOnErrors,
  type View,
  viewKey,
} from "@ucp/core";
import { withoutOneWayFields } from "@ucp/core/internal/views/one-way-fields";
import { compileValidator } from "@ucp/core/validate";
import { toJsonPath } from "@ucp/protocol/json-path/format";
import { operationsOf, versionOf } from "../find-document.js";
import { bodyOf, type Fence, fail, type Page } from "../page.js";
import { type Annotation, type Block, blocksOf, readAnnotation } from "./blocks.js";
import { toStrictJson } from "./example-text.js";
import { Relaxer } from "./relax.js";
import { declaresTarget, embed, siteFor, valueAtPath } from "./subject.js";

export interface CheckOptions {
  /** Valid payloads that `target=` writes into, by file name without `.json`: `shopping_cart_response`. */
  scaffolds?: ReadonlyMap<string, Json> | undefined;
  ucpVersion?: string | undefined;
}

export interface ExampleResult {
  /** The line of the opening fence. */
  readonly place: Place;
  /** An example fails if it is wrong. It is an error if its annotation is, so that it cannot be checked. */
  readonly status: "passed" | "failed" | "error" | "skipped";
  readonly diagnostics: readonly Diagnostic[];
  /** Why it was skipped. */
  readonly reason?: string;
}

/** Stands in for `ucp_version` when the schemas do not say which release they are. */
const ANY_VERSION = "2026-01-01";

/** Validates each JSON block of the pages as its `<!-- ucp:example -->` annotation says. */
export function checkExamples(
  pages: readonly Page[],
  model: Model,
  options: CheckOptions = {},
): ExampleResult[] {
  throwOnErrors(model.diagnostics);
  const checker = new Checker(model, options);
  const results: ExampleResult[] = [];
  for (const page of pages) {
    for (const block of blocksOf(page.text)) results.push(checker.check(page, block));
  }
  return results;
}

class Checker {
  readonly #projections = new Map<string, Projection>();
  readonly #operations: string[];
  readonly #version: string;

  constructor(
    readonly model: Model,
    readonly options: CheckOptions,
  ) {
    this.#operations = operationsOf(model);
    this.#version = options.ucpVersion ?? versionOf(model.set) ?? ANY_VERSION;
  }

  check(page: Page, block: Block): ExampleResult {
    const place = placeAtOffset(page, block.start);
    try {
      const annotation = readAnnotation(block);
      if ("skip" in annotation) return { place, status: "skipped", diagnostics: [], reason: annotation.skip };
      if (!block.fence) {
        fail(
          "stray-annotation",
          "No JSON block follows this annotation.",
          "Put it right above a ```json fence.",
        );
      }
      const diagnostics = this.#diagnose(page, block.fence, annotation, place);
      const hasFailed = diagnostics.some(({ severity }) => severity === "error");
      return { place, status: hasFailed ? "failed" : "passed", diagnostics };
    } catch (thrown) {
      if (!(thrown instanceof DiagnosticError)) throw thrown;
      return { place, status: "error", diagnostics: thrown.diagnostics.map((one) => ({ ...one, place })) };
    }
  }

  #diagnose(page: Page, fence: Fence, annotation: Annotation, opening: Place): Diagnostic[] {
    const { extract, target } = annotation;
    const lookup = withoutOneWayFields(this.#projection(annotation).lookup, annotation);
    const schema = lookup(keyOf(siteFor(annotation, this.model, this.#operations)));
    const body = bodyOf(page.text, fence);
    const source = { file: "example.json", text: toStrictJson(body, this.#version) };
    const inPage = ({ line = 1 }: Place = opening): Place => {
      const before = body.split("\n", line - 1).reduce((length, text) => length + text.length + 1, 0);
      const indent = Math.max(0, body.slice(before).search(/\S/));
      return placeAtOffset(page, fence.bodyStart + Math.min(before + indent, body.length));
    };
    const parsed = parseText(source.file, source.text);
    if (!parsed.ok) return parsed.diagnostics.map((one) => ({ ...one, place: inPage(one.place) }));
    const example = valueAtPath(parsed.value, extract);
    if (example === undefined) {
      fail(
        "missing-extract",
        `The block has nothing at ${toJsonPath(extract)}.`,
        'Correct "extract" or the block.',
      );
    }
    // The contract's way to write a request without a body.
    if (target.length === 0 && isObject(example) && Object.keys(example).length === 0) return [];
    if (!declaresTarget(schema, target, lookup)) {
      const message = `${annotation.schema} does not declare ${toJsonPath(target)} in this view, so any value passes.`;
      const remedy = "If an extension adds it, name that with schema= and def=.";
      return [{ code: "unchecked-target", severity: "warning", message, remedy, place: opening }];
    }

    const open = new Set<Json>();
    const payload = embed(example, target, this.#scaffoldFor(annotation), open);
    const relaxed = new Relaxer(lookup, open).relax(schema, payload);
    const result = compileValidator(relaxed, lookup, { interpret: true }).validate(payload);
    return (result.ok ? [] : result.issues).map(({ path, message }) => {
      const isShown = target.every((step, index) => String(step) === String(path[index]));
      const pointer = appendPointer("", ...extract, ...path.slice(target.length));
      const place = isShown ? inPage(placeAtPointer(source, pointer)) : opening;
      const remedy = isShown
        ? `Correct the example that starts on line ${opening.line}, or write "..." for a value that it leaves out.`
        : "This is outside the example: correct its target or the scaffold.";
      return errorDiagnostic("invalid-example", `${toJsonPath(path)}: ${message}`, remedy, place);
    });
  }

  #projection({ direction, op }: View): Projection {
    const view = { direction, op };
    const projection = this.#projections.get(viewKey(view)) ?? new Projection(this.model.set, view);
    this.#projections.set(viewKey(view), projection);
    return projection;
  }

  #scaffoldFor({ schema, direction, op }: Annotation): Json | undefined {
    const stem = schema.replaceAll("/", "_");
    const names = [`${stem}_${direction}_${op}`, `${stem}_${direction}`, stem];
    return names.map((name) => this.options.scaffolds?.get(name)).find((scaffold) => scaffold !== undefined);
  }
}
