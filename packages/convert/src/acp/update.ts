import { defined, listIn, type Note, objectIn, objectsIn, onObject, type Step } from "./acp-step.js";

export const update: Step = {
  name: "update",
  edits: [
    {
      at: "",
      forward: onObject((changes, { context: { unchanged } }) => {
        if (!unchanged) return undefined;
        const request = { ...unchanged, ...changes };
        const lineIds = objectsIn(request.line_items).map(({ id }) => id);
        const fulfillment = objectIn(request.fulfillment);
        const methods = objectsIn(fulfillment.methods).map((method) => ({
          ...method,
          line_item_ids: listIn(method.line_item_ids).filter((id) => lineIds.includes(id)),
        }));
        return defined({
          ...request,
          buyer: request.buyer && { ...objectIn(unchanged.buyer), ...objectIn(changes.buyer) },
          fulfillment: methods.length > 0 ? { ...fulfillment, methods } : request.fulfillment,
        });
      }),
    },
  ],
};

export const updateNote: Note = {
  maps: "ACP sends only what changes, and UCP the whole checkout. The changes are laid over the present one.",
  cannot: "What `getCheckout` does not echo cannot be sent again, such as a `context` that you do not keep.",
};
