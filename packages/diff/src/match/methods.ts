import { childOf, type Direction, type Site, valueAt } from "@ucp/core";
import type { Method, Service } from "@ucp/core/services";
import { type ChangeCode, verdictOf } from "../codes.js";
import type { DocumentMatch } from "./documents.js";
import { changeAt, type Matches, matchBy } from "./entry.js";
import { type Part, partsOfMethod, routeOf, securityOf } from "./method-parts.js";

interface Served {
  readonly service: Service;
  readonly method: Method;
}

/** Reports a change to the method being compared. `part` says which way the changed thing travels. */
type Note = (code: ChangeCode, message: string, part?: Part) => void;

/** Matches methods by name, wherever their document now is, and HTTP operations also by route. */
export function matchMethods(
  before: readonly Service[],
  after: readonly Service[],
  documents: DocumentMatch,
): Matches {
  const served = (services: readonly Service[]): Served[] =>
    services.flatMap((service) => service.methods.map((method) => ({ service, method })));
  const home = ({ service: { document } }: Served): string =>
    (documents.pairs.get(document) ?? document).path;
  const name = ({ service, method }: Served): string => `${service.transport} ${method.name}`;
  const route = ({ method }: Served): string | undefined =>
    method.kind === "http" && !method.isWebhook ? routeOf(method) : undefined;
  const { pairs, removed, added } = matchBy(served(before), served(after), [
    (one) => `${home(one)} ${name(one)}`,
    (one) => route(one) && `${home(one)} ${route(one)}`,
    name,
    route,
  ]);
  const matches: Matches = { entries: [], changes: [] };
  for (const one of removed)
    noteOn(one, matches)("method-removed", `The method ${subjectOf(one)} is removed.`);
  for (const one of added) noteOn(one, matches)("method-added", `The method ${subjectOf(one)} is new.`);
  for (const [old, fresh] of pairs) {
    const note = noteOn(fresh, matches);
    compareCalls(old.method, fresh.method, note);
    const parts = matchBy(partsOfMethod(old.method), partsOfMethod(fresh.method), [({ key }) => key]);
    const strays = [...parts.removed, ...parts.added];
    const isOwn = ({ within }: Part): boolean => !strays.some(({ key }) => key === within);
    for (const part of parts.removed.filter(isOwn))
      note(codeOfRemoved(part), `The ${part.label} is removed.`, part);
    for (const part of parts.added.filter(isOwn)) {
      const need = part.kind !== "field" ? "" : part.required ? " and required" : " and optional";
      note(codeOfAdded(part), `The ${part.label} is new${need}.`, part);
    }
    for (const [one, other] of parts.pairs) {
      compareParts(one, other, note);
      if (!one.payload || !other.payload) continue;
      const subject = `${subjectOf(fresh)} ${other.label}`;
      const { site, view } = other.payload;
      matches.entries.push({
        subject,
        method: fresh.method.name,
        before: one.payload.site,
        after: site,
        view,
        viewBefore: one.payload.view,
      });
    }
  }
  return matches;
}

function subjectOf({ service, method }: Served): string {
  return `${method.name} (${service.transport})`;
}

function noteOn(served: Served, { changes }: Matches): Note {
  const { service, method } = served;
  const businessCalls = service.transport === "embedded" || (method.kind === "http" && method.isWebhook);
  return (code, message, part) => {
    const direction: Direction = (part?.isSent ?? true) === businessCalls ? "response" : "request";
    const change = changeAt(method.site, subjectOf(served), code, message, {
      direction,
      op: method.op ?? part?.payload?.view.op ?? method.name,
    });
    const site: Site = part?.site ?? method.site;
    // Whoever offered a method or waited for it, the platform has lost a way to deal with the business.
    const verdict =
      code === "method-removed" && businessCalls ? verdictOf(code, direction, ["sender", "receiver"]) : {};
    changes.push({ ...change, ...verdict, method: method.name, site });
  };
}

function codeOfRemoved({ kind, required, key }: Part): ChangeCode {
  if (kind === "field") return required ? "required-field-removed" : "field-removed";
  return kind === "status" && !/^[23]/.test(key) ? "status-removed" : "method-changed";
}

function codeOfAdded({ kind, required }: Part): ChangeCode {
  if (kind === "field") return required ? "required-field-added" : "field-added";
  return kind === "status" ? "status-added" : "method-changed";
}

function compareParts(before: Part, after: Part, note: Note): void {
  const { label, required, mediaType } = after;
  if (before.required !== required) {
    note(
      required ? "field-required" : "field-optional",
      `The ${label} is ${required ? "now" : "no longer"} required.`,
      after,
    );
  }
  if (before.mediaType !== mediaType) {
    note(
      "method-changed",
      `The ${label} changed from ${before.mediaType ?? "no content"} to ${mediaType ?? "no content"}.`,
      after,
    );
  } else if (!before.payload !== !after.payload) {
    const [code, event] = after.payload
      ? (["constraint-tightened", "now has a"] as const)
      : (["constraint-loosened", "has lost its"] as const);
    note(code, `The ${label} ${event} schema.`, after);
  }
}

function compareCalls(before: Method, after: Method, note: Note): void {
  const isDeprecated = ({ site }: Method): boolean => valueAt(childOf(site, "deprecated")) === true;
  if (isDeprecated(after) && !isDeprecated(before)) note("deprecated", `${after.name} is deprecated.`);
  if (before.kind === "http" && after.kind === "http") {
    if (routeOf(before) !== routeOf(after)) {
      note(
        "method-changed",
        `The route changed from ${before.method} ${before.path} to ${after.method} ${after.path}.`,
      );
    } else if (before.name !== after.name && !before.name.includes(" ")) {
      note(
        "method-renamed",
        `${before.name} is now called ${after.name}, which renames it in generated clients.`,
      );
    }
    const [old, fresh] = [securityOf(before), securityOf(after)];
    const message = `The security changed from ${old.join(" or ")} to ${fresh.join(" or ")}.`;
    if (old.some((way) => !fresh.includes(way)) && !fresh.includes("none")) note("method-changed", message);
    else if (fresh.some((way) => !old.includes(way))) note("constraint-loosened", message);
  } else if (before.kind === "rpc" && after.kind === "rpc" && !before.byNameOnly) {
    const names = after.params.map(({ name }) => name);
    const hasMoved = before.params.some(({ name }, index) => names.includes(name) && names[index] !== name);
    if (after.byNameOnly) note("method-changed", "The params can no longer be sent by position.");
    else if (hasMoved) note("params-reordered", `The params are now in the order ${names.join(", ")}.`);
  }
}
