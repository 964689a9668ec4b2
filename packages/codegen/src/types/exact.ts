import type { Model } from "@ucp/core";

/** `Exact`, which gives way to a schema of that name. Like the merging types, it uses no global. */
export function printExact({ definitions }: Model): string {
  let name = "Exact";
  while (definitions.has(name)) name += "_";
  return `/**
 * A type whose literals take no undeclared field, at any depth: \`${name}<CheckoutCreateRequest>\`.
 * Dictionaries, reverse-domain names and objects whose \`type\` others define, such as a credential, stay open.
 */
export type ${name}<T> = unknown extends T ? T
  : T extends string | number | boolean | null | undefined ? T
  : T extends readonly unknown[] ? (T[number][] extends T ? ${name}<T[number]>[] : { [I in keyof T]: ${name}<T[I]> })
  : $Closes<T> extends true
    ? { [K in keyof T as string extends K ? \`\${string}.\${string}\` : K]: ${name}<T[K]> }
    : { [K in keyof T]: ${name}<T[K]> };

type $Closes<T> = T extends { type: infer Kind } ? (string extends Kind ? false : $HasFieldsAndAnyOther<T>) : $HasFieldsAndAnyOther<T>;
type $HasFieldsAndAnyOther<T> = string extends keyof T
  ? unknown extends T[string & keyof T]
    ? [keyof { [K in keyof T as string extends K ? never : K]: 0 }] extends [never] ? false : true
    : false
  : false;
`;
}
