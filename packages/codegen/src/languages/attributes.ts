import type { SchemaObject } from "@ucp/core";
import { makeNamesTypeAttributes, TypeAttributeKind, type TypeAttributes } from "quicktype-core";
import {
  descriptionTypeAttributeKind,
  propertyDescriptionsTypeAttributeKind,
} from "quicktype-core/dist/esm/attributes/Description.js";
import { constraintsOf, proseOf } from "../types/doc-comment.js";

/** Without this, quicktype merges enums and unions that look alike and makes up a name for the result. */
class Identity extends TypeAttributeKind<string> {
  override get inIdentity(): boolean {
    return true;
  }

  override combine([first]: string[]): string | undefined {
    return first;
  }

  override makeInferred(): undefined {
    return undefined;
  }
}

const IDENTITY = new Identity("ucpIdentity");

export function namedAttributes(name: string, description: string): TypeAttributes {
  return new Map([
    ...makeNamesTypeAttributes(name, false),
    ...IDENTITY.makeAttributes(name),
    ...(description === "" ? [] : descriptionTypeAttributeKind.makeAttributes(new Set([description]))),
  ]);
}

export function fieldAttributes(descriptions: ReadonlyMap<string, string>): TypeAttributes {
  const described = [...descriptions].filter(([, text]) => text !== "");
  return propertyDescriptionsTypeAttributeKind.makeAttributes(
    new Map(described.map(([name, text]) => [name, new Set([text])])),
  );
}

export function describe(flat: SchemaObject, notes: readonly string[] = []): string {
  const constraints = constraintsOf(flat);
  const lines = [
    ...proseOf(flat, notes),
    ...(constraints.length > 0 ? [`Schema: ${constraints.join(", ")}`] : []),
    ...(flat.deprecated
      ? [`Deprecated: ${flat["x-ucp-schema-transition"]?.description ?? "do not use."}`]
      : []),
  ];
  // Compilers refuse some invisible characters even in a comment, and take others for the end of the line.
  return lines.join("\n").replace(/(?!\n)[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu, " ");
}
