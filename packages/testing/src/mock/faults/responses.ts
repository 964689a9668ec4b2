import type { Fault, Payload, WireResponse } from "./fault.js";

/** Changes the JSON-RPC result of a response, if it has one. */
function changeResult(response: WireResponse, change: (result: Payload) => void): void {
  const message = JSON.parse(response.body || "{}");
  if (!message.result) return;
  change(message.result);
  response.body = JSON.stringify(message);
}

export const responseFaults: Fault[] = [
  {
    name: "unknown-id-crashes",
    check: "response.arrives",
    description: "A checkout that is not found is an unhandled exception.",
    response(response, { operation }) {
      if (operation !== "get_checkout" || !response.body.includes('"not_found"')) return;
      Object.assign(response, { status: 500, body: '{"message":"Internal Server Error"}' });
    },
  },
  {
    name: "lookup-not-routed",
    check: "response.operations",
    description: "The profile advertises catalog lookup, but REST has no route for it.",
    response(response, { operation, transport }) {
      if (operation === "lookup_catalog" && transport === "rest")
        Object.assign(response, { status: 404, body: "" });
    },
  },
  {
    name: "json-as-text",
    check: "response.json",
    description: "REST responses are sent as text/plain.",
    response({ headers }, { transport }) {
      if (transport === "rest") headers.set("content-type", "text/plain; charset=utf-8");
    },
  },
  {
    name: "post-answers-201",
    check: "response.status",
    description: "The framework answers every successful POST with 201, a search included.",
    response(response, { transport, request }) {
      if (transport === "rest" && request.method === "POST" && response.status === 200) response.status = 201;
    },
  },
  {
    name: "amounts-as-strings",
    check: "response.schema",
    description: "The amounts in totals are strings, as the database gives them.",
    payload({ totals = [] }) {
      for (const entry of totals) entry.amount = String(entry.amount);
    },
  },
  {
    name: "total-omits-tax",
    check: "response.rules",
    description: "The total leaves out the tax that is listed above it.",
    payload({ totals }) {
      const entry = (type: string) => totals?.find((one: { type: string }) => one.type === type);
      if (entry("tax")) entry("total").amount -= entry("tax").amount;
    },
  },
  {
    name: "credential-echoed",
    check: "response.credentials",
    description: "A completed checkout has the payment as it was sent, token and all.",
    handler: async ({ operation, body }, next) => ({
      ...(await next()),
      ...(operation === "complete_checkout" && { payment: body.payment }),
    }),
  },
  {
    name: "mcp-text-only",
    check: "mcp.envelope",
    description: "A tool gives its payload only as text, with no structuredContent.",
    response: (response) => changeResult(response, (result) => delete result.structuredContent),
  },
  {
    name: "mcp-no-text",
    check: "mcp.text",
    description: "A tool gives its payload only as structuredContent.",
    response: (response) =>
      changeResult(response, (result) => result.structuredContent && result.content.pop()),
  },
  {
    name: "tool-unlisted",
    check: "mcp.tools",
    description: "tools/list leaves out cancel_checkout.",
    response: (response) =>
      changeResult(response, (result) => {
        result.tools &&= result.tools.filter(({ name }: Payload) => name !== "cancel_checkout");
      }),
  },
  {
    name: "mcp-always-200",
    check: "mcp.status",
    description: "Every JSON-RPC error comes with HTTP 200.",
    response(response, { transport }) {
      if (transport === "mcp" && response.status >= 400) response.status = 200;
    },
  },
];
