import { claimNames } from "./claim-names.js";
import { type Definition, refTo } from "./model.js";
import { declaredNames, nameInView } from "./names.js";
import type { ExtensionOutline } from "./outline.js";
import type { Thing } from "./things.js";

/** Generated types export these beside the definitions. */
const GENERIC_TYPES = ["Extended", "MaybeExtended", "WithExtensions"];

/** Names each thing by its place, and then again if it has a declared name. What it had first is in `formerNames`. */
export function nameThings(
  things: readonly Thing[],
  extensions: readonly ExtensionOutline[],
): { names: Map<Thing, string>; formerNames: Map<Thing, string[]> } {
  const reserved = [
    ...extensions.flatMap(({ exportName }) => [exportName, `${exportName}Extension`]),
    ...GENERIC_TYPES,
  ];
  const byPlace = claimNames(things, reserved);
  const taken = [...byPlace].flatMap(([thing, name]) => thing.namesFor(name));
  const renamed = things.filter(({ site }) => declaredNames(site).length > 0);
  return {
    names: new Map([...byPlace, ...claimNames(renamed, [...reserved, ...taken], declaredNames)]),
    formerNames: new Map(renamed.map((thing) => [thing, thing.namesFor(byPlace.get(thing) ?? "")])),
  };
}

/** The names in each view of a schema that is the same in all of them. */
export function viewAliases({ aliases, node: { key } }: Thing, thing: string): Definition[] {
  return aliases
    .map((view) => ({
      name: nameInView(thing, view),
      thing,
      key,
      view,
      schema: { $ref: refTo(thing) },
      aliasOf: thing,
    }))
    .filter(({ name }) => name !== thing);
}

/** Names from a file's name, which programs may use. Both lists are in the order of `Thing.namesFor`. */
export function deprecatedAliases(
  definitions: readonly Definition[],
  names: readonly string[],
): Definition[] {
  return definitions.map((definition, index) => ({
    ...definition,
    name: names[index] ?? "",
    schema: { $ref: refTo(definition.name), deprecated: true },
    aliasOf: definition.name,
  }));
}
