import type { Direction } from "@ucp/core";
import { PARTIES } from "@ucp/protocol/messages/operations";
import type { ChangeSeverity, Party } from "./change.js";

export type Role = "sender" | "receiver" | "extension";
type Effect = readonly [severity: ChangeSeverity, ...breaks: Role[]];

interface Meaning {
  readonly meaning: string;
  readonly request: Effect;
  readonly response: Effect;
}

function code(meaning: string, request: Effect, response: Effect = request): Meaning {
  return { meaning, request, response };
}

const SAFE: Effect = ["safe"];
const SENDER: Effect = ["breaking", "sender"];
const RECEIVER: Effect = ["breaking", "receiver"];
const BOTH: Effect = ["breaking", "sender", "receiver"];
const EXTENSION: Effect = ["breaking", "extension"];
/** No platform can notice, but a business may still send what is now refused. */
const STRICTER: Effect = ["risky", "sender"];
const DOUBT: Effect = ["risky", "sender", "receiver"];

/** Every kind of change, and whom it breaks in a request and in a response. */
export const CODES = {
  "field-added": code("An optional field or parameter is new.", SAFE),
  "required-field-added": code("A required field or parameter is new.", SENDER),
  "field-removed": code("An optional field or parameter is removed or omitted.", SENDER, RECEIVER),
  "required-field-removed": code("A required field or parameter is removed or omitted.", BOTH, RECEIVER),
  "field-required": code("An optional field or parameter is now required.", SENDER),
  "field-optional": code("A required field or parameter is now optional.", RECEIVER),
  "type-changed": code("The JSON type is another.", BOTH),
  "value-changed": code("None of the values that were listed is still allowed.", BOTH),
  "enum-value-added": code("A list of values has a new one.", SAFE, ["risky", "receiver"]),
  "enum-value-removed": code("A list of values has lost one.", SENDER, STRICTER),
  "constraint-tightened": code("A rule refuses values that were valid.", SENDER, STRICTER),
  "constraint-loosened": code("A rule allows values that were invalid.", SAFE, RECEIVER),
  "variant-added": code("A union has a new branch.", SAFE, RECEIVER),
  "variant-removed": code("A union has lost a branch.", SENDER, STRICTER),
  "default-changed": code("A field that is left out means something else.", DOUBT),
  deprecated: code("A field, schema or method is deprecated, or a transition is announced.", SAFE),
  undecided: code("A rule differs, and the checker cannot tell what that does.", DOUBT),
  "capability-added": code("A capability or extension is new.", SAFE),
  "capability-removed": code("A capability or extension is removed or renamed.", [
    "breaking",
    "sender",
    "receiver",
    "extension",
  ]),
  "operation-added": code("A capability has a new operation, or an extension a new parent.", SAFE),
  "operation-removed": code("A capability has lost an operation, or an extension a parent.", BOTH),
  "method-added": code("A service has a new method.", SAFE),
  "method-removed": code("A service has lost a method.", SENDER),
  "method-changed": code("A method has another route, media type, security or kind of reply.", BOTH),
  "method-renamed": code("An operationId is another, on the same route.", ["risky", "sender"]),
  "params-reordered": code("Parameters that may be sent by position are in another order.", DOUBT),
  "status-added": code("A method has a new response status.", SAFE),
  "status-removed": code("A method has lost an error status.", SAFE),
  "schema-added": code("A schema that nothing refers to is new.", SAFE),
  "schema-removed": code("A file or a $defs name is gone.", EXTENSION),
  "schema-moved": code("A schema has another $id, path or $defs name.", EXTENSION),
} as const satisfies Record<string, Meaning>;

export type ChangeCode = keyof typeof CODES;

/** Whether a change within a payload can bear on which payloads are valid. */
export function altersMeaning(kind: ChangeCode): boolean {
  return kind !== "deprecated" && kind !== "default-changed";
}

/** Whether the receiver is safe and no sender is sure to break, which a doubt about the change would undo. */
export function isHarmless(kind: ChangeCode, direction: Direction): boolean {
  return [SAFE, STRICTER].includes(CODES[kind][direction]);
}

const IN_ORDER: readonly Party[] = ["platform", "business", "extension"];

/** `roles` replaces those of the code. */
export function verdictOf(
  kind: ChangeCode,
  direction: Direction = "request",
  roles?: readonly Role[],
): { severity: ChangeSeverity; breaks: Party[] } {
  const [severity, ...usual] = CODES[kind][direction];
  const parties = (roles ?? usual).map((role) => ({ ...PARTIES[direction], extension: "extension" })[role]);
  return { severity, breaks: IN_ORDER.filter((party) => parties.includes(party)) };
}
