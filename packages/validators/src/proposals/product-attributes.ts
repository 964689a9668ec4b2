export * from "#generated/proposals/product-attributes";

interface Attributed<Attribute> {
  readonly attributes?: readonly Attribute[];
}

/** All the facts of a variant: its product's, with the variant's own replacing those of the same name. */
export function attributesOf<Attribute extends { readonly name: string }>(
  product: Attributed<Attribute>,
  variant: Attributed<Attribute>,
): Attribute[] {
  const own = variant.attributes ?? [];
  const names = new Set(own.map(({ name }) => name));
  return [...(product.attributes ?? []).filter(({ name }) => !names.has(name)), ...own];
}
