import type { Path } from "../json/issue.js";
import { appendPointer, parsePointer } from "../json/pointer.js";
import { isObject, type JsonObject, textOf } from "../json/value.js";

export interface DeclaredCapability {
  readonly name: string;
  readonly version?: string | undefined;
  /** The URL of its schema. Responses often leave it out. */
  readonly schema?: string | undefined;
  /** The parents that the entry names. Responses often leave them out too. */
  readonly extends: readonly string[];
  /** Where the entry is in the profile or payload. */
  readonly pointer: string;
}

export interface Declaration {
  /** `ucp.version`. */
  readonly version?: string | undefined;
  readonly capabilities: readonly DeclaredCapability[];
}

/**
 * What a profile or a response declares under `ucp`, as a map of arrays or as the older flat array.
 * Malformed parts are passed over, because validating the document reports them better.
 */
export function declarationOf(document: unknown): Declaration | undefined {
  if (!isObject(document) || !isObject(document.ucp)) return undefined;
  const version = textOf(document.ucp.version);
  const listed = document.ucp.capabilities;
  const capabilities: DeclaredCapability[] = [];
  if (Array.isArray(listed)) {
    for (const [index, entry] of listed.entries()) {
      if (!isObject(entry) || typeof entry.name !== "string") continue;
      capabilities.push(capabilityOf(entry.name, entry, `/ucp/capabilities/${index}`));
    }
  } else if (isObject(listed)) {
    for (const [name, value] of Object.entries(listed)) {
      const entries = Array.isArray(value) ? value : [];
      // A profile may offer several versions. The one of its own release is the one that it speaks here.
      const own = entries.findIndex((entry) => isObject(entry) && entry.version === version);
      const index = Math.max(0, own);
      const entry = entries[index];
      const pointer = appendPointer("/ucp/capabilities", name, index);
      capabilities.push(capabilityOf(name, isObject(entry) ? entry : {}, pointer));
    }
  }
  return { version, capabilities };
}

/** An entry is always an item of a list, so its last step is an index. */
export function pathOfEntry({ pointer }: Pick<DeclaredCapability, "pointer">): Path {
  const steps = parsePointer(pointer);
  return steps.map((step, at) => (at === steps.length - 1 && /^\d+$/.test(step) ? Number(step) : step));
}

function capabilityOf(name: string, entry: JsonObject, pointer: string): DeclaredCapability {
  const parents = Array.isArray(entry.extends) ? entry.extends : [entry.extends];
  return {
    name,
    version: textOf(entry.version),
    schema: textOf(entry.schema),
    extends: parents.filter((parent) => typeof parent === "string"),
    pointer,
  };
}

/** People may give a capability by the end of its name, such as `checkout` or `catalog.search`. */
export function isNamed(name: string, nameOrEnd: string): boolean {
  return name === nameOrEnd || name.endsWith(`.${nameOrEnd}`);
}
