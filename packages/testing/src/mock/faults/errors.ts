import type { Fault, Payload } from "./fault.js";
import { isProfile } from "./profile.js";

/** A business that knows no such code refuses the request in its own way. */
function plainBadRequest(name: string, check: string, code: string): Fault {
  return {
    name,
    check,
    description: `What should get ${code} gets a plain 400 over REST.`,
    response(response, { transport }) {
      if (transport !== "rest" || !response.body.includes(`"${code}"`)) return;
      Object.assign(response, {
        status: 400,
        body: '{"code":"bad_request","content":"The request was refused."}',
      });
    },
  };
}

const isRefusal = (result: Payload): boolean => result.ucp?.status === "error";

export const errorFaults: Fault[] = [
  {
    name: "agent-optional",
    check: "negotiation.agent",
    description: "A REST request without UCP-Agent is served as a default platform's.",
    request({ headers }) {
      if (!headers.has("ucp-agent")) headers.set("ucp-agent", 'profile="https://default.example/profile"');
    },
  },
  plainBadRequest("unreachable-is-400", "negotiation.unreachable-profile", "profile_unreachable"),
  plainBadRequest("malformed-is-400", "negotiation.malformed-profile", "profile_malformed"),
  plainBadRequest("unsupported-is-400", "negotiation.unsupported-version", "version_unsupported"),
  plainBadRequest("incompatible-is-400", "negotiation.nothing-shared", "capabilities_incompatible"),
  plainBadRequest("conflict-is-400", "idempotency.conflict", "idempotency_conflict"),
  {
    name: "version-hard-coded",
    check: "negotiation.version",
    description: "Responses still state the release that the shop was first written for.",
    payload({ ucp }, exchange) {
      if (!isProfile(exchange)) ucp.version = "2026-01-23";
    },
  },
  {
    name: "capabilities-not-selected",
    check: "negotiation.capabilities",
    description: "A checkout lists the order capability too.",
    payload({ ucp }, { operation }) {
      if (operation?.endsWith("_checkout") && ucp.capabilities)
        ucp.capabilities["dev.ucp.shopping.order"] = [{ version: ucp.version }];
    },
  },
  {
    name: "zero-quantity-accepted",
    check: "errors.invalid-request",
    description: "A quantity of 0 is read as 1, by a default for falsy values.",
    request(request) {
      request.body = request.body.replace(/"quantity":\s*0(?![.\d])/g, '"quantity":1');
    },
  },
  {
    name: "unknown-id-creates",
    check: "errors.unknown-id",
    description: "An update of a checkout that does not exist makes a new one.",
    async handler({ operation }, next) {
      const result = await next();
      return operation === "update_checkout" && isRefusal(result)
        ? next({ operation: "create_checkout", id: undefined })
        : result;
    },
  },
  {
    name: "unknown-item-sold",
    check: "errors.unknown-item",
    description: "An item that is not in the catalog is sold as the first one that is.",
    handler({ operation, body, shop }, next) {
      if (operation !== "create_checkout") return next();
      const [first] = shop.catalog.offers.keys();
      const line_items = body.line_items.map((line: Payload) =>
        shop.catalog.offers.has(line.item.id) ? line : { ...line, item: { id: first } },
      );
      return next({ body: { ...body, line_items } });
    },
  },
  {
    name: "not-found-is-404",
    check: "errors.outcomes",
    description: "What is not found gets 404 over REST, and no UCP response.",
    response(response, { transport }) {
      const { ucp, messages } = JSON.parse(response.body || "{}");
      if (transport !== "rest" || ucp?.status !== "error" || messages[0].code !== "not_found") return;
      Object.assign(response, { status: 404, body: '{"code":"not_found","content":"Not found."}' });
    },
  },
  {
    name: "errors-as-detail",
    check: "errors.protocol",
    description: 'Protocol errors have the framework\'s own body, {"detail": …}.',
    response(response, { transport, content }) {
      if (transport === "rest" && response.status >= 400) response.body = JSON.stringify({ detail: content });
    },
  },
  {
    name: "bad-code-unmentioned",
    check: "errors.discount-code",
    description: "A discount code that is not valid is dropped without a message.",
    payload(payload) {
      payload.messages &&= payload.messages.filter(({ code }: Payload) => !code?.startsWith("discount_code"));
    },
  },
  {
    name: "idempotency-ignored",
    check: "idempotency.replay",
    description: "A request that is sent again with its Idempotency-Key is carried out again.",
    request({ headers }) {
      if (headers.has("idempotency-key") && !headers.has("signature"))
        headers.set("idempotency-key", crypto.randomUUID());
    },
  },
];
