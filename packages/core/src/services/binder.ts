import { didYouMean } from "@ucp/protocol/json/nearest-name";
import { parsePointer } from "@ucp/protocol/json/pointer";
import { getMember } from "@ucp/protocol/json/value";
import { WRITE_OPERATIONS } from "@ucp/protocol/messages/operations";
import { constrains, isSchemaObject, pureRefOf } from "@ucp/standalone/json-schema/schema";
import { childOf, keyOf, type Site, valueAt } from "../load/document.js";
import type { SchemaSet } from "../load/schema-set.js";
import { declaredName } from "../outline/capabilities.js";
import type { Reach } from "../outline/reach.js";
import { wordsOf } from "../outline/words.js";
import { type Direction, RESPONSE, requestView, type View, viewOfShape } from "../project/view.js";
import type { ServiceNode } from "./nodes.js";
import type { Payload } from "./service.js";

export interface BindingContext {
  readonly set: SchemaSet;
  readonly reach: Reach;
  readonly operations: Readonly<Record<string, string>>;
}

export interface Evidence {
  /** Texts whose words may name the operation, the most telling first. */
  readonly names: readonly string[];
  /** What the transport itself says: a PUT updates. */
  readonly implied?: string | undefined;
}

export interface Binding {
  readonly op: string | undefined;
  readonly capabilities: readonly string[];
  readonly payloads: readonly Payload[];
}

/** Collects the schemas of one method, then finds its operation and gives each schema its view. */
export class Binder {
  readonly #payloads: { site: Site; key: string; view: View }[] = [];

  constructor(readonly context: BindingContext) {}

  /** The `schema` of a node. What the platform sends is a request, and what the business sends a response. */
  payloadOf({ site, value }: ServiceNode, direction: Direction): Payload | undefined {
    if (value.schema === undefined) return undefined;
    const root = this.#behindAliases(childOf(site, "schema"));
    const view = direction === "request" ? requestView("create") : RESPONSE;
    const payload = { site: root, key: keyOf(root), view };
    this.#payloads.push(payload);
    return payload;
  }

  bind(name: string, site: Site, evidence: Evidence): Binding {
    const { reach, operations } = this.context;
    const payloads = this.#payloads;
    const namedIn = (direction: Direction): string[] =>
      payloads
        .filter(({ view }) => view.direction === direction)
        .flatMap((payload) => reach.namedViews(payload.site, direction).map(({ op }) => op));
    const namedByRequests = namedIn("request");
    const named = new Set([...namedByRequests, ...namedIn("response")]);
    const exits = reach.exits(payloads.map((payload) => payload.site));
    const known = new Set([...WRITE_OPERATIONS, ...named]);
    const configured = getMember(operations, name);
    const op = configured?.toLowerCase() ?? shapeOperation(exits) ?? operationFrom(evidence, known);
    // Reading says nothing about which of its request forms a body takes.
    const isOpen =
      op === RESPONSE.op && configured === undefined && !named.has(op) && namedByRequests.length > 0;
    if ((op === undefined && named.size > 0) || isOpen) this.#reportAmbiguous(name, site, known);
    if (configured !== undefined && op !== undefined) this.#checkSpelling(name, op, known);
    for (const payload of payloads) {
      const { direction } = payload.view;
      const matters = op !== undefined && (op !== RESPONSE.op || named.has(op) || configured !== undefined);
      if (matters) payload.view = { direction, op };
    }
    const capabilities = [...exits, site].flatMap(({ document }) => declaredName(document) ?? []);
    return { op, capabilities: [...new Set(capabilities)], payloads };
  }

  /** A component that only points at other schemas, or chooses among them, needs no name of its own. */
  #behindAliases(start: Site): Site {
    const seen = new Set<string>();
    let site = start;
    while (!seen.has(keyOf(site))) {
      seen.add(keyOf(site));
      const schema = valueAt(site);
      const ref = isSchemaObject(schema) ? pureRefOf(schema) : undefined;
      const target = ref === undefined ? undefined : this.context.set.resolve(site, ref);
      if (!target || target.document.kind === "schema" || !onlyRefers(valueAt(target))) break;
      site = target;
    }
    return site;
  }

  #reportAmbiguous(name: string, site: Site, known: ReadonlySet<string>): void {
    const setting = JSON.stringify({ [name]: "…" });
    this.context.set.reportAt(
      site,
      "ambiguous-operation",
      `The documents do not say which operation "${name}" is, and its schemas differ by operation.`,
      `Put one of ${[...known].sort().join(", ")} in its name, or set "operations": ${setting} in ucp.config.json.`,
    );
  }

  #checkSpelling(name: string, op: string, known: ReadonlySet<string>): void {
    const hint = known.has(op) ? "" : didYouMean(op, known);
    if (hint === "") return;
    this.context.set.report({
      code: "unknown-operation",
      severity: "warning",
      message: `"operations" binds "${name}" to "${op}", which no annotation in its schemas names.`,
      remedy: `${hint}Correct the setting in ucp.config.json.`,
    });
  }
}

function onlyRefers(schema: unknown): boolean {
  if (!isSchemaObject(schema)) return false;
  const branches = schema.oneOf ?? schema.anyOf;
  if (!Array.isArray(branches)) return pureRefOf(schema) !== undefined;
  const isReference = (branch: unknown): boolean => isSchemaObject(branch) && pureRefOf(branch) !== undefined;
  return Object.keys(schema).filter(constrains).length === 1 && branches.every(isReference);
}

/** A container's shapes carry their operation in their keys: `search_request`. */
function shapeOperation(exits: readonly Site[]): string | undefined {
  const shapes = exits.filter(({ document }) => declaredName(document) !== undefined);
  return single(shapes.flatMap(({ pointer }) => viewOfShape(parsePointer(pointer).at(-1) ?? "")?.op ?? []));
}

function operationFrom({ names, implied }: Evidence, known: ReadonlySet<string>): string | undefined {
  const spaced = (text: string): string => ` ${wordsOf(text).join(" ").toLowerCase()} `;
  for (const name of names) {
    const found = [...known].filter((op) => spaced(name).includes(spaced(op)));
    // "create_draft" is not also "create".
    const longest = found.filter(
      (op) => !found.some((other) => other !== op && spaced(other).includes(spaced(op))),
    );
    if (longest.length > 0) return single(longest);
  }
  return implied ?? (/^ (get|read) /.test(spaced(names[0] ?? "")) ? RESPONSE.op : undefined);
}

function single(candidates: readonly string[]): string | undefined {
  return new Set(candidates).size === 1 ? candidates[0] : undefined;
}
