import { textOf } from "@ucp/protocol/json/value";
import { childOf, type Document, rootOf } from "../load/document.js";
import type { Direction } from "../project/view.js";
import { Binder, type BindingContext } from "./binder.js";
import { keyedNodes, listedNodes, nameOf, nodeAt, reportMalformed, type ServiceNode } from "./nodes.js";
import type { Content, HttpOperation, HttpParameter, HttpResponse, Parameter } from "./service.js";

const HTTP_METHOD = /^(get|put|post|delete|options|head|patch|trace)$/;
const JSON_MEDIA_TYPE = /^application\/([^;]+\+)?json\s*(;|$)/i;
const LOCATIONS = ["path", "query", "header", "cookie"] as const;

const isNotExtension = (key: string): boolean => !key.startsWith("x-");

export function readHttpOperations(context: BindingContext, document: Document): HttpOperation[] {
  const { set } = context;
  return (["paths", "webhooks"] as const).flatMap((section) =>
    keyedNodes(set, childOf(rootOf(document), section), "path item", isNotExtension).flatMap(([path, item]) =>
      keyedNodes(set, item.site, "operation", (key) => HTTP_METHOD.test(key)).map(([method, node]) =>
        new OperationReader(context, section === "webhooks").read(method.toUpperCase(), path, item, node),
      ),
    ),
  );
}

class OperationReader {
  readonly #binder: Binder;

  constructor(
    readonly context: BindingContext,
    readonly isWebhook: boolean,
  ) {
    this.#binder = new Binder(context);
  }

  read(method: string, path: string, item: ServiceNode, node: ServiceNode): HttpOperation {
    const { isWebhook } = this;
    const { site, value } = node;
    // It is the business that calls a webhook, so the directions change places.
    const [sent, returned] = isWebhook
      ? (["response", "request"] as const)
      : (["request", "response"] as const);
    const name = textOf(value.operationId) || `${method} ${path}`;
    const parameters = this.#parameters([item, node], sent);
    const body = this.#body(node, sent);
    const responses = this.#responses(node, returned);
    const lastSegment = path.slice(path.lastIndexOf("/") + 1).replace(/\{.*?\}/g, "");
    const evidence = isWebhook
      ? { names: [], implied: "read" }
      : { names: [name, lastSegment], implied: impliedOperation(method, responses) };
    return {
      kind: "http",
      name,
      site,
      summary: textOf(value.summary),
      description: textOf(value.description),
      method,
      path,
      isWebhook,
      parameters,
      body,
      responses,
      ...this.#binder.bind(name, site, evidence),
    };
  }

  /** An operation's own parameter replaces the one of that name on its path. */
  #parameters(holders: readonly ServiceNode[], direction: Direction): HttpParameter[] {
    const { set } = this.context;
    const declared = new Map<string, [ServiceNode, string, HttpParameter["in"]]>();
    for (const node of holders.flatMap(({ site }) =>
      listedNodes(set, childOf(site, "parameters"), "parameter"),
    )) {
      const name = nameOf(set, node, "parameter");
      const location = LOCATIONS.find((one) => one === node.value.in);
      if (location === undefined) {
        const remedy = `Set "in" to one of ${LOCATIONS.join(", ")}.`;
        reportMalformed(set, node.site, "This parameter does not say where it is sent.", remedy);
      } else if (name !== undefined) {
        declared.set(`${location} ${location === "header" ? name.toLowerCase() : name}`, [
          node,
          name,
          location,
        ]);
      }
    }
    return [...declared.values()].map(([node, name, location]) => {
      const parameter = this.#parameter(node, name, direction);
      return { ...parameter, in: location, required: parameter.required || location === "path" };
    });
  }

  #parameter(node: ServiceNode, name: string, direction: Direction): Parameter {
    return {
      name,
      site: node.site,
      required: node.value.required === true,
      description: textOf(node.value.description),
      payload: this.#binder.payloadOf(node, direction) ?? this.#content(node, direction)?.payload,
    };
  }

  #body({ site, value }: ServiceNode, direction: Direction): HttpOperation["body"] {
    if (value.requestBody === undefined) return undefined;
    const node = nodeAt(this.context.set, childOf(site, "requestBody"), "request body");
    const content = node && this.#content(node, direction);
    return node && content && { ...content, site: node.site, required: node.value.required === true };
  }

  #responses({ site }: ServiceNode, direction: Direction): HttpResponse[] {
    const { set } = this.context;
    return keyedNodes(set, childOf(site, "responses"), "response", isNotExtension).map(([status, node]) => ({
      status,
      site: node.site,
      description: textOf(node.value.description),
      headers: keyedNodes(set, childOf(node.site, "headers"), "header").map(([name, header]) =>
        this.#parameter(header, name, direction),
      ),
      content: this.#content(node, direction),
    }));
  }

  #content({ site }: ServiceNode, direction: Direction): Content | undefined {
    const forms = keyedNodes(this.context.set, childOf(site, "content"), "media type");
    const chosen = forms.find(([mediaType]) => JSON_MEDIA_TYPE.test(mediaType)) ?? forms[0];
    if (!chosen) return undefined;
    const [mediaType, node] = chosen;
    return {
      mediaType,
      isJson: JSON_MEDIA_TYPE.test(mediaType),
      payload: this.#binder.payloadOf(node, direction),
    };
  }
}

function impliedOperation(method: string, responses: readonly HttpResponse[]): string | undefined {
  if (method === "GET" || method === "HEAD") return "read";
  if (method === "PUT" || method === "PATCH") return "update";
  return method === "POST" && responses.some(({ status }) => status === "201") ? "create" : undefined;
}
