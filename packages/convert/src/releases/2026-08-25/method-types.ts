import { quote } from "@ucp/protocol/json/issue";
import type { Json } from "@ucp/protocol/json/value";
import { type Note, onObject, type Step } from "../release-step.js";

export const isOlderMethod = (type: Json | undefined): boolean => type === "shipping" || type === "pickup";
export const unknownMethod = (type: Json | undefined): string =>
  `2026-04-08 has no method of type ${quote(type)}.`;

export const step: Step = {
  name: "method-types",
  edits: [
    {
      at: "/fulfillment/methods/*/type",
      kinds: ["checkout"],
      backward: (type, place) => (isOlderMethod(type) ? undefined : place.refuse(unknownMethod(type))),
    },
    {
      at: "/fulfillment/available_methods/*",
      kinds: ["checkout"],
      direction: "response",
      backward: onObject(({ type }, place) =>
        isOlderMethod(type) ? undefined : place.drop(unknownMethod(type)),
      ),
    },
    {
      at: "/fulfillment/expectations/*",
      kinds: ["order"],
      backward: onObject(({ method_type: type }, place) =>
        isOlderMethod(type) || type === "digital" ? undefined : place.drop(unknownMethod(type)),
      ),
    },
  ],
};

export const note: Note = {
  title: "Fulfillment method types",
  change: "A method's type is any string, such as `curbside`. Code that switches on it needs a default case.",
  limits:
    "Going back, a checkout that uses a new type is refused. An available method or an order's expectation of one is left out.",
  claims: [
    {
      codes: ["constraint-loosened"],
      at: /^(\/fulfillment\/(available_)?methods\/\*)?\/type$|^\/fulfillment\/expectations\/\*\/method_type$/,
    },
  ],
  example: {
    operation: "get_checkout",
    direction: "response",
    newer: { fulfillment: { available_methods: [{ type: "shipping" }, { type: "curbside" }] } },
  },
};
