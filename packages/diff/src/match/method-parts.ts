import { childOf, isObject, type Json, rootOf, type Site, valueAt } from "@ucp/core";
import type { Content, HttpOperation, Method, Parameter, Payload } from "@ucp/core/services";

/** Something that a method sends or returns, by whatever transport. */
export interface Part {
  /** The same for two parts that are the same on the wire. */
  readonly key: string;
  readonly label: string;
  readonly site: Site;
  readonly kind: "field" | "result" | "status";
  /** Whether the caller sends it. */
  readonly isSent: boolean;
  readonly required: boolean;
  readonly payload: Payload | undefined;
  readonly mediaType?: string | undefined;
  /** The key of the response that it belongs to. */
  readonly within?: string;
}

export function partsOfMethod(method: Method): Part[] {
  const field = (kind: string, { name, site, required, payload }: Parameter, id = name): Part => {
    return {
      key: `${kind} ${id}`,
      label: `${kind} "${name}"`,
      site,
      kind: "field",
      isSent: true,
      required,
      payload,
    };
  };
  const whole = (kind: Part["kind"], label: string, site: Site, content?: Partial<Content>): Part => {
    const { payload, mediaType } = content ?? {};
    return { key: label, label, site, kind, isSent: kind === "field", required: true, payload, mediaType };
  };
  if (method.kind === "rpc") {
    const { params, result } = method;
    return [
      ...params.map((param) => field("param", param)),
      ...(result ? [whole("result", "result", result.site, result)] : []),
    ];
  }
  const { parameters, body, responses, path } = method;
  const placeholders = [...path.matchAll(/\{(.*?)\}/g)].map(([, name]) => name);
  return [
    ...parameters.map((one) => {
      if (one.in === "header") return field("header", one, one.name.toLowerCase());
      return field(
        `${one.in} parameter`,
        one,
        one.in === "path" ? String(placeholders.indexOf(one.name)) : one.name,
      );
    }),
    ...(body ? [{ ...whole("field", "body", body.site, body), required: body.required }] : []),
    ...responses.flatMap(({ status, site, content, headers }) => {
      const within = `${status} response`;
      const own = headers.map((one) => field("response header", one, `${status} ${one.name.toLowerCase()}`));
      return [
        whole("status", within, site, content),
        ...own.map((part) => ({ ...part, isSent: false, within })),
      ];
    }),
  ];
}

/** The verb and the path, without the names of its placeholders. */
export function routeOf({ method, path, isWebhook }: HttpOperation): string {
  return isWebhook ? method : `${method} ${path.replace(/\{.*?\}/g, "{}")}`;
}

/** Each way in which a caller may authenticate, by what its schemes are rather than by their names. */
export function securityOf({ site }: HttpOperation): string[] {
  const root = rootOf(site.document);
  const stated = valueAt(childOf(site, "security")) ?? valueAt(childOf(root, "security"));
  const describe = ([name, scopes]: [string, Json]): string => {
    const scheme = valueAt(childOf(root, "components", "securitySchemes", name));
    const facts = isObject(scheme) ? [scheme.type, scheme.scheme, scheme.in, scheme.name] : [name];
    return [...facts, ...(Array.isArray(scopes) ? scopes.toSorted() : [])].filter(Boolean).join(" ");
  };
  const ways = Array.isArray(stated) ? stated.filter(isObject) : [];
  return (ways.length > 0 ? ways : [{}]).map(
    (way) => Object.entries(way).map(describe).sort().join(" and ") || "none",
  );
}
