import type { Definition, Model } from "@ucp/core";
import { errorResponseFor } from "@ucp/core/internal/services/error-response";
import type { Method } from "@ucp/core/services";

/** The error response that a method may answer with, whatever its service document says. */
export function errorResponseOf(model: Model, method: Method): Definition | undefined {
  const payload = errorResponseFor(model.set, method);
  const hasResult =
    method.kind === "rpc" ||
    method.responses.some(({ status, content }) => status[0] === "2" && content?.isJson);
  return payload && hasResult ? model.definitionOf(payload.key, payload.view) : undefined;
}
