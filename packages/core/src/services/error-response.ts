import { keyOf, rootOf } from "../load/document.js";
import type { SchemaSet } from "../load/schema-set.js";
import { RESPONSE } from "../project/view.js";
import type { Method, Payload } from "./service.js";

/** What any operation of a capability may answer in place of its result. The January releases have none. */
export function errorResponseFor(set: SchemaSet, method: Method): Payload | undefined {
  const isAnsweredByBusiness =
    method.kind === "http" ? !method.isWebhook : method.result?.payload?.view.direction === "response";
  if (!isAnsweredByBusiness || method.capabilities.length === 0) return undefined;
  const document = set.documents.find(({ path }) => /(^|\/)error_response\.(json|ya?ml)$/.test(path));
  return document && { site: rootOf(document), key: keyOf(rootOf(document)), view: RESPONSE };
}
