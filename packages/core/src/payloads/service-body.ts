import { isObject } from "@ucp/protocol/json/value";
import type { Composition } from "../compose/capability-graph.js";
import type { RuntimeOptions } from "../find/options.js";
import { loadSchemas } from "../load/releases.js";
import type { SchemaSet } from "../load/schema-set.js";
import { loadServices } from "../services/load-services.js";
import { type Outline, PayloadChecker } from "../services/payload-checker.js";
import type { HttpOperation } from "../services/service.js";
import { compileChecks } from "../validate/compile-checks.js";
import type { CompiledValidator } from "../validate/index.js";

const releases = new Map<string, { set: SchemaSet; operations: HttpOperation[] }>();

function restOf(release: string): { set: SchemaSet; operations: HttpOperation[] } {
  let rest = releases.get(release);
  if (!rest) {
    const set = loadSchemas({ release });
    const operations = loadServices(set).flatMap((one) => (one.transport === "rest" ? one.methods : []));
    rest = { set, operations: operations.filter(({ isWebhook }) => !isWebhook) };
    releases.set(release, rest);
  }
  return rest;
}

function fitOf({ fields, required }: Outline, present: readonly string[]): number {
  const known = present.filter((name) => fields.has(name));
  return known.length - required.filter((name) => !present.includes(name)).length;
}

/**
 * A release's REST service may send another body for an operation than the capability's own view of it.
 * A request whose fields are nearer to that body is judged as one. The service is read only once a request
 * lacks a field that the view requires.
 */
export function orServiceBody(
  own: CompiledValidator,
  outline: Outline,
  { name, root, extensions }: Composition,
  op: string,
  options: RuntimeOptions,
): CompiledValidator {
  const { release } = root.document;
  if (release === undefined) return own;
  let checker: PayloadChecker | undefined;
  const issuesAsBody = (value: unknown) => {
    if (!isObject(value)) return undefined;
    const lacking = outline.required.filter((field) => !Object.hasOwn(value, field));
    if (lacking.length === 0) return undefined;
    const { set, operations } = restOf(release);
    const body = operations.find((one) => one.op === op && one.capabilities.includes(name))?.body?.payload;
    if (!body) return undefined;
    checker ??= new PayloadChecker(set, (schema, lookup) => compileChecks(schema, lookup, options));
    const sent = checker.outlineOf(body);
    const present = Object.keys(value);
    // A body that holds the view leaves the verdict to it, since the view has the vendors' extensions.
    const isOther = lacking.some((field) => !sent.fields.has(field));
    if (!isOther || fitOf(sent, present) <= fitOf(outline, present)) return undefined;
    return checker.issuesOf(body, value, [name, ...extensions.keys()]);
  };
  return {
    is: (value): value is unknown => own.is(value) || issuesAsBody(value)?.length === 0,
    validate(value) {
      const result = own.validate(value);
      const issues = result.ok ? undefined : issuesAsBody(value);
      if (!issues) return result;
      return issues.length === 0 ? { ok: true, value } : { ok: false, issues: [...issues] };
    },
  };
}
