type Separated<Name, Mark extends string> = Name extends `${infer Head}${Mark}${infer Tail}`
  ? `${Head}${Capitalize<Separated<Tail, Mark>>}`
  : Name & string;

export type MethodName<Name> = Separated<Separated<Separated<Name, "_">, "-">, ".">;

/** What a client's method and a server's handler are both called: `create_checkout` is `createCheckout`. */
export function methodName(operation: string): string {
  return operation.replace(/[_.-]+(.?)/g, (_, letter: string) => letter.toUpperCase());
}
