import { Node } from "../json/node.js";
import { isRecord } from "../json/value.js";

/**
 * The fields whose keys are data and may be spelt `ucp`. UCP's other dictionaries restrict their keys.
 * A test derives this list from the shipped schemas.
 */
export const DICTIONARY_FIELDS = ["attribution", "metadata"] as const;

export interface NamespaceOptions {
  /** Fields of your own extensions that are dictionaries, so that their key `ucp` is read as data. */
  dictionaries?: readonly string[] | undefined;
}

/** Every reserved `ucp` member of a document, in document order. Each one's parent is the scope that it is about. */
export function* namespacesIn(document: Node, { dictionaries = [] }: NamespaceOptions = {}): Generator<Node> {
  const dataFields = new Set<unknown>([...DICTIONARY_FIELDS, ...dictionaries]);
  const pending = [{ node: document, reserved: false }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node, reserved } = next;
    if (reserved) yield node;
    // Only the root envelope has scopes beneath it, in its registries.
    if (reserved && node.parent !== document) continue;
    // What a business keeps in `metadata` follows no schema, at any depth.
    if (node.key === "metadata") continue;
    for (const child of node.children().reverse()) {
      const { key, value } = child;
      if (reserved && key !== "services" && key !== "capabilities" && key !== "payment_handlers") continue;
      const isReserved = key === "ucp" && child.exists && !dataFields.has(node.key);
      if (isReserved || typeof value === "object") pending.push({ node: child, reserved: isReserved });
    }
  }
}

/**
 * The keys of a map in the order that its scope's `ucp.map_order` prefers, and then the rest, sorted.
 * For a registry of the root envelope, the scope is the profile or response itself.
 */
export function orderedKeys(scope: object, field: string): string[] {
  const node = new Node(scope);
  const namespace = node.at("ucp");
  const isEnvelope = namespace.at("version").exists;
  const inEnvelope = isEnvelope && namespace.at(field).exists;
  const map = (inEnvelope ? namespace : node).at(field).value;
  if (!isRecord(map)) return [];
  const order = isEnvelope && !inEnvelope ? [] : namespace.at("map_order", field).items();
  const preferred = order.flatMap(({ text }) =>
    text !== undefined && Object.hasOwn(map, text) ? [text] : [],
  );
  return [...new Set([...preferred, ...Object.keys(map).sort()])];
}
