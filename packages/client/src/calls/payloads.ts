import type { Converted, ConvertOptions } from "@ucp/convert";
import { failure, type Issue } from "@ucp/protocol/json/issue";
import { toJsonPath } from "@ucp/protocol/json-path/format";
import type { PayloadOptions } from "../options.js";

/** The conversions are loaded only for a business that needs them. */
export async function converted(
  payload: unknown,
  options: ConvertOptions,
  given: PayloadOptions,
): Promise<Converted<unknown>> {
  if (options.from === options.to || payload === undefined) return { ok: true, value: payload, losses: [] };
  const convert = given.convert ?? (await import("@ucp/convert")).convert;
  try {
    return convert(payload, options);
  } catch (error) {
    // A step may assume a valid payload, and this one has not been validated yet.
    return failure([], "not_convertible", `It is not a valid payload of ${options.from}. ${error}`);
  }
}

/** Paths start at the body, whichever transport wrapped it. */
export function inBody(issues: readonly Issue[], wrapper = "body"): Issue[] {
  return issues.map(({ path, code, message }) => ({
    path: path[0] === wrapper ? path.slice(1) : path,
    code,
    message,
  }));
}

export function summary(opening: string, issues: readonly Issue[]): string {
  return [opening, ...issues.slice(0, 5).map(({ path, message }) => `${toJsonPath(path)}: ${message}`)].join(
    "\n",
  );
}
