import { type Extension, type Model, pascalCase } from "@ucp/core";
import { type Borrowed, ownExtensions } from "../borrowed.js";
import { asCommentText } from "./doc-comment.js";

// These use no global such as `Record`, which a schema could shadow, and no schema's name starts with `$`.
const MERGING = `/**
 * A type with the fields of its extended types, merged at every depth:
 * \`Extended<CheckoutResponse, [DiscountExtension["CheckoutResponse"], FulfillmentExtension["CheckoutResponse"]]>\`.
 */
export type Extended<Base, Additions extends readonly unknown[]> = Additions extends readonly [infer First, ...infer Rest]
  ? Extended<$Merge<Base, First>, Rest>
  : Base;

/**
 * A request or response with extensions, each given by name or, if it was generated apart, by its interface:
 * \`WithExtensions<"CheckoutResponse", ["discount", "fulfillment", GiftWrapExtension]>\`.
 */
export type WithExtensions<
  Name extends keyof $Bases,
  List extends readonly ($ExtensionsOf<Name> | { [N in Name]: unknown })[],
> = Extended<$Bases[Name], { [I in keyof List]: $Addition<Name, List[I]> }>;

type $ExtensionsOf<Name> = { [E in keyof $Extensions]: Name extends keyof $Extensions[E] ? E : never }[keyof $Extensions];
type $Addition<Name, E> = E extends keyof $Extensions
  ? $Extensions[E][Name & keyof $Extensions[E]]
  : E[Name & keyof E];

// Unlike \`A & B\`, this merges the items of arrays, so that \`.map\` sees the fields of both.
type $Merge<A, B> = (<T>() => T extends A ? 1 : 0) extends <T>() => T extends B ? 1 : 0
  ? A
  : unknown extends A ? B : unknown extends B ? A : $MergeEach<A, B>;
type $MergeEach<A, B> = A extends readonly unknown[]
  ? B extends readonly unknown[] ? $MergeArrays<A, B> : never
  : A extends string | number | boolean | null | undefined
    ? B extends string | number | boolean | null | undefined ? A & B : never
    : B extends readonly unknown[] | string | number | boolean | null | undefined
      ? never
      : [A & B] extends [never]
        ? never
        // Written in place, so that an editor shows the fields and not a helper's name.
        : A & B extends infer Both
          ? { [K in keyof Both]: K extends keyof A ? (K extends keyof B ? $Merge<A[K], B[K]> : A[K]) : Both[K] }
          : never;
type $MergeArrays<A extends readonly unknown[], B extends readonly unknown[]> = never[] extends A & B
  ? $Merge<A[number], B[number]>[]
  : A & B;
`;

const MAYBE = `/**
 * A type with the fields of any of these extended types, each optional, for extensions that are chosen at run time:
 * \`MaybeExtended<CheckoutResponse, DiscountCheckoutResponse | FulfillmentCheckoutResponse>\`.
 */
export type MaybeExtended<Base, Additions> = $Maybe<Base, Additions extends unknown ? [Additions] : never>;

// Each addition is in a tuple of its own, so that one that is the same as the base can be told and dropped.
type $Maybe<Base, Boxed> = unknown extends Base ? Base
  : [$Differing<Base, Boxed>] extends [never] ? Base : $MaybeEach<Base, $Differing<Base, Boxed>[0]>;
type $Differing<Base, Boxed> = Boxed extends [infer Added]
  ? (<T>() => T extends Base ? 1 : 0) extends <T>() => T extends Added ? 1 : 0 ? never : [Added]
  : never;
type $MaybeEach<Base, Added> = Base extends string | number | boolean | null | undefined ? Base
  : Base extends readonly unknown[]
    ? Base[number][] extends Base ? $Maybe<Base[number], Added extends readonly (infer Item)[] ? [Item] : never>[] : Base
    : Base & { [K in $Declared<Added> as K extends $Declared<Base> ? never : K]?: unknown } extends infer Both
      ? { [K in keyof Both]: K extends $Declared<Base> ? $Maybe<Base[K & keyof Base], $Member<Added, K>>
          : K extends $Declared<Added> ? $Member<Added, K>[0] : Both[K] }
      : never;
type $Declared<T> = T extends readonly unknown[] | string | number | boolean | null | undefined ? never
  : keyof { [K in keyof T as string extends K ? never : K]: 0 };
type $Member<T, K> = T extends unknown ? (K extends $Declared<T> ? [T[K & keyof T]] : never) : never;
`;

/** The interface of each extension, and the generic types that apply any set of them. */
export function printExtensions(model: Model, borrowed?: Borrowed): string {
  const { capabilities, extensions } = model;
  const bases = capabilities.flatMap(({ shapes }) => shapes.map(({ definition }) => definition.name));
  return [
    ...ownExtensions(model, borrowed).map(printExtension),
    MERGING,
    MAYBE,
    printInterface(
      "$Bases",
      bases.map((name) => [name, name]),
    ),
    printInterface(
      "$Extensions",
      extensions.map((one) => [one.exportName, interfaceNameOf(one)]),
    ),
    // Without this line, a declaration file exports everything in it.
    "export {};\n",
  ].join("\n");
}

export function interfaceNameOf({ exportName }: Extension): string {
  return `${pascalCase(exportName)}Extension`;
}

function printExtension(extension: Extension): string {
  const members = extension.additions.map(({ base, extended }) => [base.name, extended.name] as const);
  const doc = `/** Each type that ${asCommentText(extension.name)} extends, with its fields added. */`;
  return `${doc}\nexport ${printInterface(interfaceNameOf(extension), members)}`;
}

function printInterface(name: string, members: readonly (readonly [name: string, type: string])[]): string {
  const lines = [...new Map(members)].map(([member, type]) => `  ${member}: ${type};\n`);
  return `interface ${name} {\n${lines.join("")}}\n`;
}
