import { quote } from "@ucp/protocol/json/issue";
import { isObject, type JsonObject } from "@ucp/protocol/json/value";
import { type Note, type Outcome, onObject, type Place, type Step } from "../release-step.js";

const CHECKOUT = "dev.ucp.shopping.checkout";

/** Members that one release ignores and the other would take as part of the binding. */
function refuseStrays(object: JsonObject, names: readonly string[], place: Place, ...below: string[]): void {
  for (const name of names.filter((one) => object[one] !== undefined)) {
    place.refuse(
      `This means nothing in ${place.context.from}, and would now bind the token.`,
      ...below,
      name,
    );
  }
}

function forward(request: JsonObject, place: Place): Outcome {
  if (!isObject(request.binding)) return;
  refuseStrays(request, ["identity"], place);
  refuseStrays(request.binding, ["type", "id"], place, "binding");
  const { checkout_id: id, identity, ...others } = request.binding;
  if (!id) return place.refuse("A binding needs the checkout's id.", "binding", "checkout_id");
  return {
    ...request,
    binding: { type: CHECKOUT, id, ...others },
    ...(identity !== undefined && { identity }),
  };
}

function backward({ identity, ...request }: JsonObject, place: Place): Outcome {
  if (!isObject(request.binding)) return;
  refuseStrays(request.binding, ["checkout_id", "identity"], place, "binding");
  const { type, id, ...others } = request.binding;
  if (type !== CHECKOUT || id === undefined) {
    return place.refuse(
      `2026-04-08 binds a token only to a checkout's id, not to ${quote(type)}.`,
      "binding",
      "type",
    );
  }
  return { ...request, binding: { checkout_id: id, ...others, ...(identity !== undefined && { identity }) } };
}

export const step: Step = {
  name: "token-binding",
  edits: [
    {
      at: "",
      kinds: ["tokenization"],
      direction: "request",
      forward: onObject(forward),
      backward: onObject(backward),
    },
  ],
};

export const note: Note = {
  title: "Token bindings",
  change: "A binding names any resource by `type` and `id`, and `identity` stands beside it.",
  limits: "Going back, a binding to anything but a checkout is refused.",
  claims: [
    {
      codes: ["field-added", "field-removed", "required-field-added", "required-field-removed"],
      at: /^\/binding\/(checkout_id|identity|type|id)$|^\/identity$/,
    },
  ],
  example: {
    operation: "detokenize",
    direction: "request",
    older: { token: "tok_1", binding: { checkout_id: "chk_1", identity: { access_token: "shop_9" } } },
  },
};
