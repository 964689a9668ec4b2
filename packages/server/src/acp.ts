import type {
  CancelSessionRequest,
  CheckoutSessionCompleteRequest,
  CheckoutSessionCreateRequest,
  CheckoutSessionUpdateRequest,
} from "@ucp/types/acp/2026-04-17";
import { bodies } from "./acp/endpoints.js";

export type { AcpOptions } from "./acp/options.js";
export type { AcpDelivery, AcpOrderEventOptions } from "./acp/order-events.js";
export { type AcpBusiness, withAcp } from "./acp/with-acp.js";

type AcpRequest = Partial<
  CheckoutSessionCreateRequest &
    CheckoutSessionUpdateRequest &
    CheckoutSessionCompleteRequest &
    CancelSessionRequest
>;

/** In a handler, the checked body of the ACP request that it is serving. Nothing, if the caller speaks UCP. */
export function acpRequestOf(context: { readonly request: Request }): AcpRequest | undefined {
  return bodies.get(context.request) as AcpRequest | undefined;
}
