import {
  childOf,
  conjunctsOf,
  constrains,
  flatten,
  type Lookup,
  originOf,
  type Schema,
  type SchemaObject,
  type Site,
  withOrigin,
} from "@ucp/core";

/** A keyword, or a group of them, that is compared as a whole rather than merged. */
export interface Rule {
  readonly keyword: string;
  readonly schema: SchemaObject;
  readonly site: Site | undefined;
}

/** Everything that applies to one value, however it is spread over `$ref` and `allOf`. */
export interface Shape {
  readonly schema: Schema;
  /** The schemas with the keywords that merge, bases first. */
  readonly plain: readonly Schema[];
  readonly unions: readonly Rule[];
  readonly conditions: readonly Rule[];
  readonly rules: readonly Rule[];
}

type Pieces = Omit<Shape, "schema">;

const WHOLE_RULES = [
  "not",
  "pattern",
  "format",
  "multipleOf",
  "propertyNames",
  "unevaluatedProperties",
  "unevaluatedItems",
];
const CONTAINS = ["contains", "minContains", "maxContains"];
const NOT_PLAIN = new Set([
  ...WHOLE_RULES,
  ...CONTAINS,
  ..."$ref allOf anyOf oneOf if then else dependentRequired dependentSchemas".split(" "),
]);

const pieces = new WeakMap<SchemaObject, Pieces>();
const flats = new WeakMap<Shape, SchemaObject | false>();

export function shapeOf(schema: Schema, lookup: Lookup): Shape {
  return narrowed({ schema: true, plain: [], unions: [], conditions: [], rules: [] }, schema, lookup);
}

/** The shape of the values that also satisfy `schema`. */
export function narrowed(shape: Shape, schema: Schema, lookup: Lookup): Shape {
  const conjuncts = conjunctsOf(schema, lookup);
  const all: Pieces[] = [shape, ...(conjuncts || []).map((conjunct) => piecesOf(conjunct, lookup))];
  return {
    schema: shape.schema === true ? schema : { allOf: [shape.schema, schema] },
    plain: conjuncts ? [...new Set(all.flatMap(({ plain }) => plain))] : [false],
    unions: [...new Set(all.flatMap(({ unions }) => unions))],
    conditions: [...new Set(all.flatMap(({ conditions }) => conditions))],
    rules: [...new Set(all.flatMap(({ rules }) => rules))],
  };
}

export function flatOf(shape: Shape, lookup: Lookup): SchemaObject | false {
  const flat = flats.get(shape) ?? flatten({ allOf: [...shape.plain] }, lookup);
  flats.set(shape, flat);
  return flat;
}

export function plainParts({ plain }: Shape): SchemaObject[] {
  return plain.filter((part) => typeof part === "object");
}

export function siteIn(schema: Schema | undefined, ...steps: (string | number)[]): Site | undefined {
  const origin = schema === undefined ? undefined : originOf(schema);
  return origin && childOf(origin, ...steps);
}

/** Where the shape says `keyword`: best with the value that prevails. */
export function siteOfKeyword(shape: Shape, keyword: string, value?: unknown): Site | undefined {
  const holders = plainParts(shape).filter((part) => part[keyword] !== undefined);
  return siteIn(holders.find((part) => part[keyword] === value) ?? holders.at(-1), keyword);
}

function piecesOf(conjunct: SchemaObject, lookup: Lookup): Pieces {
  const found = pieces.get(conjunct) ?? takeApart(conjunct, lookup);
  pieces.set(conjunct, found);
  return found;
}

function takeApart(conjunct: SchemaObject, lookup: Lookup): Pieces {
  const pick = (keep: (keyword: string) => boolean): SchemaObject =>
    Object.fromEntries(Object.entries(conjunct).filter(([keyword]) => keep(keyword)));
  const rule = (keyword: string, schema: SchemaObject): Rule => ({
    keyword,
    schema,
    site: siteIn(conjunct, keyword),
  });
  const rulesFor = (...groups: string[][]): Rule[] =>
    groups.flatMap((group) => {
      const [keyword = ""] = group;
      return conjunct[keyword] === undefined
        ? []
        : [
            rule(
              keyword,
              pick((one) => group.includes(one)),
            ),
          ];
    });
  const plain = withOrigin(
    pick((keyword) => !NOT_PLAIN.has(keyword)),
    originOf(conjunct),
  );
  const unions = rulesFor(["oneOf"], ["anyOf"]);
  const lone = unions
    .map(branchesOf)
    .filter((branches) => branches.length === 1)
    .flat();
  const own: Shape = {
    schema: true,
    plain: Object.keys(plain).some((keyword) => constrains(keyword) || keyword === "default") ? [plain] : [],
    unions: unions.filter((union) => branchesOf(union).length > 1),
    conditions: [
      ...rulesFor(["if", "then", "else"]).map(unnegated),
      ...Object.entries(conjunct.dependentRequired ?? {}).map(([name, required]) =>
        rule("dependentRequired", {
          if: { required: [name] },
          then: withOrigin({ required }, originOf(conjunct)),
        }),
      ),
      ...Object.entries(conjunct.dependentSchemas ?? {}).map(([name, then]) =>
        rule("dependentSchemas", { if: { required: [name] }, then }),
      ),
    ],
    rules: rulesFor(CONTAINS, ...WHOLE_RULES.map((keyword) => [keyword])),
  };
  return lone.reduce((shape, branch) => narrowed(shape, branch, lookup), own);
}

/** `if: {not: x}` is `if: x` with the outcomes the other way round. */
function unnegated(rule: Rule): Rule {
  const { if: condition, then = true, else: otherwise = true } = rule.schema;
  if (typeof condition !== "object" || condition.not === undefined) return rule;
  if (Object.keys(condition).filter(constrains).length > 1) return rule;
  return unnegated({ ...rule, schema: { if: condition.not, then: otherwise, else: then } });
}

export function branchesOf({ schema }: Rule): Schema[] {
  return schema.oneOf ?? schema.anyOf ?? [];
}

/** Takes out of two lists the entries that have a partner, and gives those as pairs. */
export function pairOff<T>(before: T[], after: T[], belong: (before: T, after: T) => boolean): [T, T][] {
  const pairs: [T, T][] = [];
  for (const old of [...before]) {
    const index = after.findIndex((fresh) => belong(old, fresh));
    if (index < 0) continue;
    before.splice(before.indexOf(old), 1);
    pairs.push([old, after.splice(index, 1)[0] as T]);
  }
  return pairs;
}
