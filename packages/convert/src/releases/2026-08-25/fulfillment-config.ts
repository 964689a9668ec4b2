import { isObject, type Json, type JsonObject } from "@ucp/protocol/json/value";
import { namesIn, replaced, under } from "../members.js";
import { type Change, type Note, onObject, type Place, type Step } from "../release-step.js";
import { isOlderMethod, unknownMethod } from "./method-types.js";

const CONFIG = ["/ucp/capabilities/dev.ucp.shopping.fulfillment/*/config"];

function toList(flags: Json, place: Place): Json {
  if (!isObject(flags)) return flags;
  return namesIn(flags).flatMap((method) => {
    if (flags[method] === true) return [{ method }];
    place.lose("A method is now forbidden by not being listed.", "allows_multi_destination", method);
    return [];
  });
}

function toFlags(list: Json, place: Place): Json {
  if (!Array.isArray(list)) return list;
  const flags: JsonObject = {};
  for (const [index, entry] of list.entries()) {
    const { method, ...conditions }: JsonObject = isObject(entry) ? entry : {};
    const lose = (reason: string) => place.lose(reason, "multi_destination", index);
    if (!isOlderMethod(method)) lose(unknownMethod(method));
    else if (namesIn(conditions).length > 0) lose("A flag cannot hold these conditions, so it is not set.");
    else if (flags[method as string]) lose("This method is listed twice.");
    else flags[method as string] = true;
  }
  return flags;
}

function move(from: string, to: string, reshape?: (value: Json, place: Place) => Json): Change {
  return onObject((config, place) => {
    const value = config[from];
    return value === undefined
      ? undefined
      : replaced(config, from, { [to]: reshape?.(value, place) ?? value });
  });
}

const inTheWay: Change = (_, place) => place.drop(`This setting means nothing in ${place.context.from}.`);

export const step: Step = {
  name: "fulfillment-config",
  edits: [
    { at: under(CONFIG, "/multi_destination", "/method_combinations"), forward: inTheWay },
    { at: under(CONFIG, "/allows_multi_destination", "/allows_method_combinations"), backward: inTheWay },
    {
      at: under(CONFIG, "/method_combinations/*"),
      backward(methods, place) {
        const unknown = Array.isArray(methods) ? methods.find((method) => !isOlderMethod(method)) : undefined;
        return unknown === undefined ? undefined : place.drop(unknownMethod(unknown));
      },
    },
    {
      at: CONFIG,
      forward: move("allows_multi_destination", "multi_destination", toList),
      backward: move("multi_destination", "allows_multi_destination", toFlags),
    },
    {
      at: CONFIG,
      forward: move("allows_method_combinations", "method_combinations"),
      backward: move("method_combinations", "allows_method_combinations"),
    },
  ],
};

export const note: Note = {
  title: "A business's fulfillment settings",
  change:
    "Both settings lost their `allows_` prefix, and `multi_destination` lists the methods that permit it.",
  limits: "Going back, a permission with conditions, or for a new type of method, is left out.",
  claims: [
    {
      codes: ["field-added", "field-removed"],
      at: /\/config\/(allows_)?(multi_destination|method_combinations)$/,
    },
  ],
  example: {
    operation: "profile",
    direction: "response",
    older: {
      ucp: {
        capabilities: {
          "dev.ucp.shopping.fulfillment": [
            {
              config: {
                allows_multi_destination: { shipping: true },
                allows_method_combinations: [["shipping", "pickup"]],
              },
            },
          ],
        },
      },
    },
  },
};
