import { percentDecoded, valueAtPointer } from "@ucp/protocol/json/pointer";
import { isObject, type Json, type JsonObject } from "@ucp/protocol/json/value";

/** What to take out of a response to make its update request. */
export interface Plan {
  readonly omit?: readonly string[];
  readonly members?: Readonly<Record<string, Plan>>;
  /** For the items of an array, or the entries of a map. */
  readonly each?: Plan;
  /** Stands in for this plan where the member `tag` has that value. */
  readonly cases?: readonly Case[];
}

interface Tag {
  readonly tag: string;
  readonly value: Json;
}

interface Case extends Tag {
  readonly plan: Plan;
}

/** The schemas that apply to one value, and the document that their references point into. */
interface Side {
  readonly root: JsonObject;
  readonly schemas: readonly (Json | undefined)[];
}

/** A member is left out if the response's schema declares it and the request's does not. */
export function planOf(response: JsonObject, request: JsonObject): Plan {
  return planFor({ root: response, schemas: [response] }, { root: request, schemas: [request] }, []) ?? {};
}

function planFor(
  response: Side,
  request: Side,
  outer: readonly JsonObject[][],
  chosen?: Tag,
): Plan | undefined {
  const [given, taken] = [partsOf(response, chosen), partsOf(request, chosen)];
  // A schema that holds itself is followed once.
  const isAgain = outer.some(
    (parts) => parts.length === given.length && parts.every((one, at) => one === given[at]),
  );
  if (given.length === 0 || taken.length === 0 || isAgain) return undefined;
  const inside = (pick: (part: JsonObject) => Json | undefined): Plan | undefined =>
    planFor({ ...response, schemas: given.map(pick) }, { ...request, schemas: taken.map(pick) }, [
      ...outer,
      given,
    ]);

  const accepted = namesOf(taken);
  const omit = namesOf(given).filter((name) => !accepted.includes(name));
  const members = accepted.flatMap((name) => {
    const plan = inside((part) => propertiesOf(part)[name]);
    return plan ? [[name, plan] as const] : [];
  });
  const each = inside((part) => part.items ?? part.additionalProperties);
  const plan: Plan = {
    ...(omit.length > 0 && { omit }),
    ...(members.length > 0 && { members: Object.fromEntries(members) }),
    ...(each && { each }),
  };
  const tags = new Map(
    [...given, ...taken].flatMap((part) => tagOf(part) ?? []).map((one) => [JSON.stringify(one), one]),
  );
  const cases = (chosen ? [] : [...tags.values()])
    .map((tag) => ({ ...tag, plan: planFor(response, request, outer, tag) ?? {} }))
    .filter((one) => JSON.stringify(one.plan) !== JSON.stringify(plan));
  if (cases.length > 0) return { ...plan, cases };
  return Object.keys(plan).length > 0 ? plan : undefined;
}

/** The schemas with all that they refer to or combine, and the `then` of each condition that `chosen` meets. */
function partsOf({ root, schemas }: Side, chosen: Tag | undefined): JsonObject[] {
  const parts = new Set(schemas.filter(isObject));
  for (const part of parts) {
    const { $ref, allOf, anyOf, oneOf } = part;
    const tag = tagOf(part);
    const applies = !tag || (tag.tag === chosen?.tag && tag.value === chosen.value);
    const target = typeof $ref === "string" ? valueAtPointer(root, percentDecoded($ref.slice(1))) : undefined;
    if (typeof $ref === "string" && (!$ref.startsWith("#") || target === undefined)) {
      throw new TypeError(`The reference "${$ref}" is not within its schema. Give a bundled schema.`);
    }
    for (const next of [target, allOf, anyOf, oneOf, applies && part.then, part.else].flat()) {
      if (isObject(next)) parts.add(next);
    }
  }
  return [...parts];
}

function tagOf(part: JsonObject): Tag | undefined {
  const [first, second] = Object.entries(isObject(part.if) ? propertiesOf(part.if) : {});
  const value = first && !second && isObject(first[1]) ? first[1].const : undefined;
  return first && value !== undefined ? { tag: first[0], value } : undefined;
}

function propertiesOf({ properties }: JsonObject): JsonObject {
  return isObject(properties) ? properties : {};
}

function namesOf(parts: readonly JsonObject[]): string[] {
  return [...new Set(parts.flatMap((part) => Object.keys(propertiesOf(part))))].sort();
}
