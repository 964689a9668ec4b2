import { fromAcpRequest, type Seller, toAcp } from "@ucp/convert/internal/acp/index";
import { Node, totalsOfType } from "@ucp/protocol/json/node";
import { type JsonObject, jsonEqual } from "@ucp/protocol/json/value";
import { checkoutSession } from "@ucp/validators/acp/2026-04-17";
import { describeIssues } from "../protocol-error.js";
import { type Checkouts, noteLosses, type Verb, type Visit } from "./checkouts.js";
import { AcpError, errorIn, failedAuthentication, invalidBody } from "./errors.js";

const isClosed = ({ status }: JsonObject): boolean => status === "completed" || status === "canceled";
const isPaid = ({ status }: JsonObject): boolean =>
  status === "completed" || status === "complete_in_progress";
const priceOf = (checkout: JsonObject): unknown[] => [
  checkout.currency,
  ...totalsOfType(new Node(checkout), "total").map((total) => total.at("amount").value),
];

/** ACP's five operations, each made of UCP's. */
export class Sessions {
  constructor(
    private readonly checkouts: Checkouts,
    private readonly seller: Seller,
    private readonly checksResponses: boolean,
  ) {}

  async answer(verb: Verb, visit: Visit, body: JsonObject): Promise<JsonObject> {
    const checkout = await this[verb](visit, body);
    const mapped = toAcp("checkout", checkout, this.seller);
    if (!mapped.ok) {
      // A 4xx would tell the agent that nothing was bought.
      if (verb === "complete")
        throw new Error(describeIssues("A paid checkout cannot be put in ACP.", mapped.issues));
      throw unsupported(mapped.issues);
    }
    noteLosses(visit.exchange, mapped.losses);
    const checked = this.checksResponses ? checkoutSession.validate(mapped.value) : undefined;
    if (checked?.ok === false)
      throw new Error(describeIssues("The ACP session is not valid.", checked.issues));
    return mapped.value;
  }

  private create(visit: Visit, body: JsonObject): Promise<JsonObject> {
    return this.checkouts.call("create", visit, this.request(visit, body));
  }

  private get(visit: Visit): Promise<JsonObject> {
    return this.checkouts.call("get", visit);
  }

  private async update(visit: Visit, body: JsonObject): Promise<JsonObject> {
    const present = await this.get(visit);
    if (isClosed(present)) throw closed(400, present);
    return this.checkouts.call("update", visit, this.request(visit, body, present));
  }

  private async complete(visit: Visit, { buyer, ...body }: JsonObject): Promise<JsonObject> {
    const present = await this.get(visit);
    // ACP has a request that failed with a 5xx run again, so this is what keeps it from paying twice.
    if (isPaid(present)) return present;
    if (isClosed(present)) throw closed(400, present);
    const request = this.request(visit, body);
    const shown = toAcp("checkout", present, this.seller);
    if (!shown.ok) throw unsupported(shown.issues);
    // UCP's complete takes no buyer.
    const change = buyer === undefined ? undefined : this.request(visit, { buyer }, present);
    if (change && !jsonEqual(change.buyer, present.buyer)) {
      const idempotencyKey = `${visit.idempotencyKey}.buyer`;
      const updated = await this.checkouts.call("update", { ...visit, idempotencyKey }, change);
      if (!jsonEqual(priceOf(updated), priceOf(present))) {
        const message =
          "This buyer has another total, so nothing was paid. Read the session, and complete it again.";
        throw new AcpError(400, "price_change", message, { param: "$.buyer" });
      }
    }
    const result = await this.checkouts.call("complete", visit, request);
    if (isPaid(result)) return result;
    const code = result.status === "requires_escalation" ? "intervention_required" : "invalid";
    throw (
      errorIn(result, () => 400) ?? new AcpError(400, code, "No order was made. Read the session to see why.")
    );
  }

  private async cancel(visit: Visit): Promise<JsonObject> {
    const present = await this.get(visit);
    if (isClosed(present)) throw closed(405, present);
    const result = await this.checkouts.call("cancel", visit);
    if (result.status === "canceled") return result;
    throw (
      errorIn(result, () => 405) ?? new AcpError(405, "not_cancelable", "The session cannot be canceled now.")
    );
  }

  private request({ exchange }: Visit, body: JsonObject, present?: JsonObject): JsonObject {
    const mapped = fromAcpRequest(body, this.seller, present);
    if (!mapped.ok) {
      exchange.issues = mapped.issues;
      throw failedAuthentication(mapped.issues) ?? invalidBody(mapped.issues);
    }
    noteLosses(exchange, mapped.losses);
    return mapped.value;
  }
}

function closed(status: number, checkout: JsonObject): AcpError {
  return new AcpError(status, "session_closed", `The session is already ${checkout.status}.`);
}

function unsupported([issue]: readonly { message: string }[]): AcpError {
  return new AcpError(400, "unsupported", `This cannot be bought over ACP. ${issue?.message}`);
}
