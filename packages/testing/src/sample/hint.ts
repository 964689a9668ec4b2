import type { Json } from "@ucp/protocol/json/value";
import type { Scene } from "./scene.js";

/**
 * What a value should look like, in any release. Only the members that the schema declares are used, so one hint
 * serves requests and responses, with any extensions. What the schema refuses is drawn anew.
 */
export type Hint = Exclude<Json, object> | Whole | undefined | readonly Hint[] | Hints;
export type Hints = { readonly [member: string]: Hint };

/** A hint that is used with all its members, for an open object that declares few. */
export class Whole {
  constructor(readonly value: Json) {}
}

/** A hint for each named schema, by its name in the model without the view. */
export type Things = Record<string, (scene: Scene) => Hints>;
