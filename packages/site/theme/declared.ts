import { declarationOf } from "@ucp/protocol/declarations/capabilities";
import { payloadKindOf } from "@ucp/protocol/declarations/payload-kind";
import type { Edition, Operation } from "../src/manifest.js";

/** What a payload says of itself, which is what `ucpc validate` goes by. */
export interface Declared {
  readonly value: unknown;
  readonly version: string | undefined;
  readonly capabilities: readonly string[];
  /** The responses that it could be. */
  readonly operations: readonly Operation[];
}

export function declaredIn(text: string | undefined, { operations }: Edition): Declared | undefined {
  let value: unknown;
  try {
    value = JSON.parse(text ?? "");
  } catch {
    return undefined;
  }
  const declaration = declarationOf(value);
  if (!declaration) return undefined;
  const capabilities = declaration.capabilities.map(({ name }) => name);
  const fits = ({ type, capability, isResponse }: Operation): boolean =>
    payloadKindOf(value) === "error"
      ? type === "ErrorResponse"
      : isResponse && capabilities.includes(capability);
  return { value, version: declaration.version, capabilities, operations: operations.filter(fits) };
}
