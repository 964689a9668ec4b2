export interface Query {
  readonly kind: "query";
  readonly fromRoot: boolean;
  readonly segments: readonly Segment[];
}

export interface Segment {
  readonly descends: boolean;
  readonly selectors: readonly Selector[];
}

export interface Slice {
  readonly kind: "slice";
  readonly start: number | undefined;
  readonly end: number | undefined;
  readonly step: number;
}

export type Selector =
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "index"; readonly index: number }
  | { readonly kind: "wildcard" }
  | { readonly kind: "filter"; readonly test: Test }
  | Slice;

export interface Call {
  readonly kind: "call";
  readonly name: string;
  readonly args: readonly Operand[];
}

export type Operand = Query | Call | { readonly kind: "literal"; readonly value: unknown };

export type Test =
  | Query
  | Call
  | { readonly kind: "or" | "and"; readonly tests: readonly Test[] }
  | { readonly kind: "not"; readonly test: Test }
  | { readonly kind: "compare"; readonly operator: string; readonly left: Operand; readonly right: Operand };
