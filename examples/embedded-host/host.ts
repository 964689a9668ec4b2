import { fulfillment } from "@ucp/validators/2026-08-25";
import { businessError, embedded } from "@ucp/validators/2026-08-25/services";

const service = embedded.with(fulfillment);
const SUCCESS = { version: "2026-08-25", status: "success" } as const;

export interface Frame {
  /** The origin of the checkout's `continue_url`. */
  origin: string;
  window: { postMessage(message: unknown, targetOrigin: string): void };
}

export interface Page {
  show(text: string): void;
  /** Says whether the link was opened. */
  open(url: string): boolean;
}

/** Gives a listener for the `message` events of a page that embeds a checkout. */
export function createHost(frame: Frame, page: Page) {
  const send = (message: unknown): void => frame.window.postMessage(message, frame.origin);
  return (event: { origin: string; source: unknown; data: unknown }): void => {
    // A valid message can still come from the wrong sender.
    if (event.origin !== frame.origin || event.source !== frame.window) return;
    const checked = service.validateRequest(event.data);
    if (!checked.ok) {
      if (checked.response) send(checked.response);
      return;
    }
    const call = checked.value;
    switch (call.method) {
      case "ec.ready":
        send(service.respond(call, { ucp: SUCCESS }));
        break;
      case "ec.fulfillment.change":
        page.show(`Delivery: ${call.params.checkout.fulfillment?.methods?.[0]?.type ?? "none"}`);
        break;
      case "ec.complete":
        page.show(`Order ${call.params.checkout.order?.id} is placed.`);
        break;
      case "ec.window.open_request": {
        const { url } = call.params;
        const content = "The host did not open this link.";
        const refusal = businessError({
          code: "window_open_rejected_error",
          content,
          severity: "unrecoverable",
        });
        send(service.respond(call, url.startsWith("https:") && page.open(url) ? { ucp: SUCCESS } : refusal));
        break;
      }
      default:
        if (call.id !== undefined)
          send({ jsonrpc: "2.0", id: call.id, error: { code: -32601, message: "Method not found" } });
    }
  };
}
