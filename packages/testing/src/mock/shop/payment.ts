import { Node } from "@ucp/protocol/json/node";
import { toJsonPath } from "@ucp/protocol/json-path/format";
import { checkRequestRules } from "@ucp/protocol/rules/check-rules";
import type { PaymentHandlerBusinessSchema, SelectedPaymentInstrument } from "@ucp/types/2026-08-25";
import { error } from "./messages.js";
import { type CheckoutInput, type Message, STOREFRONT, type Visit } from "./types.js";

type Payment = CheckoutInput["payment"];

export const PAYMENT_HANDLERS: Record<string, PaymentHandlerBusinessSchema[]> = {
  "example.mockshop.payment": [
    {
      id: "mock_payment_handler",
      version: "2026-04-08",
      spec: `${STOREFRONT}/payment`,
      schema: `${STOREFRONT}/payment/schema.json`,
      available_instruments: [{ type: "card" }],
    },
  ],
};

/** Where the instruments break UCP's rules, such as by naming a handler that is not offered. */
export function paymentProblems(payment: Payment, operation: string, { version }: Visit): Message[] {
  const previous = { ucp: { version, payment_handlers: PAYMENT_HANDLERS } };
  const issues = checkRequestRules({ payment }, { operation, previous });
  return issues.map(({ message, path }) => error("payment_failed", message, toJsonPath(path)));
}

/** A credential is never sent back. */
export function withoutCredentials(payment: Payment): SelectedPaymentInstrument[] {
  return (payment?.instruments ?? []).map(({ credential: _, ...instrument }) => instrument);
}

export function tokenOf(payment: Payment): string | undefined {
  const instruments = payment?.instruments ?? [];
  return new Node(instruments.find(({ selected }) => selected) ?? instruments[0]).at("credential", "token")
    .text;
}

export function declined(token: string | undefined): Message {
  const isKnown = token === "fail_token" || token === "success_token";
  const content = isKnown
    ? "The card was declined."
    : "Pay with a card whose credential has the token success_token.";
  return error("payment_failed", content, "$.payment.instruments");
}
