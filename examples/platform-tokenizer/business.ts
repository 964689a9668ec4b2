import { applyHandlers, toErrorMessages } from "@ucp/validators/helpers";
import type { VaultCard, VaultDetokenizeRequest } from "./generated/types/index.js";
import {
  checkoutCompleteRequest,
  checkoutResponse,
  platformTokenizerInstrumentCompleteRequest,
  platformTokenizerInstrumentResponse,
  platformTokenizerResponseSchema,
  vaultDetokenizeResponse,
} from "./generated/validators/index.js";

/** This business advertises the handler with the id `platform_wallet`. */
export const completeRequest = applyHandlers(checkoutCompleteRequest, {
  platform_wallet: { instrument: platformTokenizerInstrumentCompleteRequest },
});

export const response = applyHandlers(checkoutResponse, {
  platform_wallet: {
    instrument: platformTokenizerInstrumentResponse,
    declaration: platformTokenizerResponseSchema,
  },
});

/** Posts to the credential provider's `/detokenize`, with the business's API key. */
export type Detokenize = (request: VaultDetokenizeRequest) => Promise<Response>;

type Outcome = { card: VaultCard } | { messages: ReturnType<typeof toErrorMessages> };

/** Gives the card to charge for a Complete Checkout request, or the messages to answer it with. */
export async function cardFor(checkoutId: string, body: unknown, detokenize: Detokenize): Promise<Outcome> {
  const request = completeRequest.validate(body);
  if (!request.ok) return { messages: toErrorMessages(request.issues) };
  const [instrument] = completeRequest.instruments(request.value, "platform_wallet");
  if (!instrument || request.value.payment.instruments?.length !== 1) {
    return paymentFailed("Submit one instrument, with the handler platform_wallet.");
  }
  const binding = { type: "dev.ucp.shopping.checkout", id: checkoutId };
  const answer = await detokenize({ token: instrument.credential.token, binding });
  if (!answer.ok) return paymentFailed("The token was refused. Submit a new one.");
  return { card: vaultDetokenizeResponse.parse(await answer.json()) };
}

function paymentFailed(message: string): Outcome {
  return {
    messages: toErrorMessages([{ path: ["payment", "instruments"], code: "payment_failed", message }]),
  };
}
