import { isExpression } from "@ucp/protocol/constraints/expression";
import { isObject, type Json, type JsonObject } from "@ucp/protocol/json/value";
import { alreadyNewer } from "../fits.js";
import { namesIn } from "../members.js";
import { type Note, type Outcome, onObject, type Place, type Step } from "../release-step.js";

const WOULD_WIDEN = "Leaving it out would offer instruments that are not accepted.";

function isBrands(value: Json | undefined): value is string[] {
  return Array.isArray(value) && value.length > 0 && value.every((brand) => typeof brand === "string");
}

function toExpression(constraints: JsonObject, place: Place): Outcome {
  const { brands } = constraints;
  if (brands === undefined && isExpression(constraints)) return place.lose(alreadyNewer);
  for (const name of namesIn(constraints)) {
    if (name !== "brands" || !isBrands(brands)) {
      place.refuse(`Only a list of brands has a known constraint expression. ${WOULD_WIDEN}`, name);
    }
  }
  if (!isBrands(brands)) return;
  const unique = brands.length === 1 ? brands : [...new Set(brands)];
  if (unique.length < brands.length) place.lose("A brand is listed twice.", "brands");
  return { properties: { brand: { enum: unique } } };
}

function toBrands(expression: JsonObject, place: Place): Outcome {
  const names = namesIn(expression);
  if (names.length === 0) return place.drop("2026-04-08 allows no empty constraints.");
  const { properties } = expression;
  const brand =
    names.length === 1 && isObject(properties) && namesIn(properties).length === 1 && properties.brand;
  if (isObject(brand) && namesIn(brand).length === 1) {
    if (isBrands(brand.enum)) return { brands: brand.enum };
    if (typeof brand.const === "string") {
      place.lose("The one brand becomes a list of one.", "properties", "brand", "const");
      return { brands: [brand.const] };
    }
  }
  return place.refuse(`2026-04-08 can only list brands, and this says more. ${WOULD_WIDEN}`);
}

export const step: Step = {
  name: "instrument-constraints",
  edits: [
    {
      at: "/ucp/payment_handlers/*/*/available_instruments/*/constraints",
      direction: "response",
      forward: onObject(toExpression),
      backward: onObject(toBrands),
    },
  ],
};

export const note: Note = {
  title: "Constraints on payment instruments",
  change:
    "`constraints` is a constraint expression, a small part of JSON Schema, and no longer takes a handler's own members.",
  limits: "A handler's own constraint is refused. Going back, so is any expression but a list of brands.",
  claims: [
    {
      codes: ["constraint-tightened", "constraint-loosened", "field-added"],
      at: /\/available_instruments\/\*\/constraints(\/(anyOf|properties|required))?$/,
    },
  ],
  example: {
    operation: "profile",
    direction: "response",
    older: {
      ucp: {
        payment_handlers: {
          "com.example.pay": [
            { available_instruments: [{ type: "card", constraints: { brands: ["visa", "jcb"] } }] },
          ],
        },
      },
    },
  },
};
