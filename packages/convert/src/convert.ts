import { type Failure, failure, type Path, quote } from "@ucp/protocol/json/issue";
import { isObject, type Json, type JsonObject } from "@ucp/protocol/json/value";
import type { Payloads } from "#payloads";
import { createMapping } from "./mapping/mapping.js";
import type { Converted, Direction, Loss } from "./mapping/step.js";
import { CONVERTIBLE_RELEASES, type ConvertibleRelease, STEPS } from "./releases/index.js";
import { KINDS, kindOf } from "./releases/kinds.js";
import type { ReleaseContext, Step } from "./releases/release-step.js";

export interface ConvertOptions<To = string, Operation = string, Way = Direction> {
  readonly to: To;
  /** The payload's `ucp.version`, if absent. A request has none. */
  readonly from?: string | undefined;
  /** As the service names it, such as `create_checkout`, or `profile`. Read from a response or profile if absent. */
  readonly operation?: Operation | undefined;
  /** `response`, if absent. A webhook's body may be called either. */
  readonly direction?: Way | undefined;
  /** The id in the request's URL or beside its body. Some releases repeat it in the body. */
  readonly id?: string | undefined;
}

/** The body of an operation in a release, or plain JSON for a name that is not UCP's. */
export type Payload<Release, Operation, Way = "response"> = Release extends keyof Payloads
  ? Operation extends keyof Payloads[Release]
    ? Payloads[Release][Operation][Way & keyof Payloads[Release][Operation]]
    : JsonObject
  : JsonObject;

export type Convert = <
  To extends string,
  Operation extends string = string,
  Way extends Direction = "response",
>(
  payload: unknown,
  options: ConvertOptions<To, Operation, Way>,
) => Converted<Payload<To, Operation, Way>>;

/** A `convert` that also runs an extension's steps, each listed under the release that it leads to. */
export function createConverter(added: Partial<Record<ConvertibleRelease, readonly Step[]>> = {}): Convert {
  const releases: readonly string[] = CONVERTIBLE_RELEASES;
  const mappings = CONVERTIBLE_RELEASES.map((release) =>
    createMapping<ReleaseContext>([...STEPS[release], ...(added[release] ?? [])]),
  );

  function convert(payload: unknown, options: ConvertOptions): Converted<unknown> {
    const { to, operation, id, from = versionOf(payload) } = options;
    const start = releases.indexOf(from as string);
    const end = releases.indexOf(to);
    if (end < 0) return unsupported(to, []);
    if (start < 0) return unsupported(from, options.from === undefined ? ["ucp", "version"] : []);
    // A get or a cancel has no body.
    if (start === end || payload === undefined) return { ok: true, value: payload, losses: [] };
    if (!isObject(payload)) return failure([], "not_an_object", `Expected an object, not ${quote(payload)}.`);
    const isRequest = options.direction === "request";
    const kind =
      operation === undefined ? !isRequest && kindOf(payload) : (KINDS.get(operation) ?? operation);
    if (!kind) return failure([], "operation_unknown", "This does not say what it is. Name its operation.");
    // A webhook carries an order as a response does, and a profile is the same whoever serves it.
    const direction = isRequest && kind !== "order" && kind !== "profile" ? "request" : "response";

    let value: Json = payload;
    let losses: Loss[] = [];
    for (let at = start; at !== end; ) {
      const next = at + Math.sign(end - at);
      const context = {
        kind,
        direction,
        operation,
        id,
        from: releases[at],
        to: releases[next],
      } as ReleaseContext;
      const mapping = mappings[Math.max(at, next)] as (typeof mappings)[number];
      const result: Converted =
        next > at ? mapping.forward(value, context) : mapping.backward(value, context);
      if (!result.ok) return result;
      value = result.value;
      losses = losses.length === 0 ? result.losses : losses.concat(result.losses);
      at = next;
    }
    return { ok: true, value, losses };
  }

  return convert as Convert;
}

/** Converts a valid payload to another release. It neither validates the payload nor changes it. */
export const convert: Convert = /* @__PURE__ */ createConverter();

export function versionOf(payload: unknown): Json | undefined {
  return isObject(payload) && isObject(payload.ucp) ? payload.ucp.version : undefined;
}

export function unsupported(release: unknown, path: Path): Failure {
  if (release === undefined)
    return failure(path, "version_missing", "There is no version, so name the release.");
  const covered = CONVERTIBLE_RELEASES.join(" and ");
  return failure(
    path,
    "version_unsupported",
    `${quote(release)} is not supported. Conversion covers ${covered}.`,
  );
}
