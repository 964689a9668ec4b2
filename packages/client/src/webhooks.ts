import type { Issue } from "@ucp/protocol/json/issue";
import { Node } from "@ucp/protocol/json/node";
import { PROTOCOL_ERRORS } from "@ucp/protocol/messages/protocol-errors";
import { readUcpAgent } from "@ucp/protocol/messages/ucp-agent";
import type { Extension } from "@ucp/validators/2026-08-25";
import { readCapped } from "@ucp/wire/fetch/read-capped";
import { type ProfileError, parseJson } from "@ucp/wire/profiles/profile-cache";
import { converted, inBody, summary } from "./calls/payloads.js";
import type { OperationsOf } from "./connect.js";
import {
  businessProfileUrl,
  guardFor,
  profilesFor,
  readProfile,
  releasesOf,
  WELL_KNOWN,
} from "./discovery/profiles.js";
import { DEFAULT_MAX_BYTES, type NetworkOptions, type PayloadOptions } from "./options.js";
import type { Success } from "./outcome.js";
import { Bindings, declaredBy, type Services } from "./services.js";

type WebhookBody<Operations> = {
  [Name in keyof Operations]: Operations[Name] extends { webhook: string; body: infer Body } ? Body : never;
}[keyof Operations];

export interface WebhookOptions<Given = Services, Added = readonly Extension[]>
  extends NetworkOptions,
    PayloadOptions<Given, Added> {
  /**
   * The business that may speak for this order. A function gets the order's id, which is not yet verified, and
   * gives the business that you placed it with, or `undefined` for an order that you do not know.
   */
  readonly business: string | ((orderId: string) => string | undefined | Promise<string | undefined>);
  /** The URL that the business posts to, if a proxy changes it on the way. */
  readonly url?: string | undefined;
}

export type WebhookOutcome<Body> =
  | (Success<Body> & {
      /** From Webhook-Id. Deliveries repeat, so act on each id once. */
      readonly eventId: string | undefined;
    })
  | {
      readonly ok: false;
      readonly error: { readonly code: string; readonly message: string; readonly issues: readonly Issue[] };
      /** The answer to send. */
      readonly response: Response;
    };

const STATUSES: Readonly<Record<string, { status: number }>> = {
  ...PROTOCOL_ERRORS,
  profile_not_trusted: { status: 403 },
  request_too_large: { status: 413 },
};

function refusal(
  code: string,
  content: string,
  issues: readonly Issue[] = [],
  detail = content,
): WebhookOutcome<never> {
  const response = Response.json({ code, content }, { status: STATUSES[code]?.status ?? 400 });
  return { ok: false, error: { code, message: summary(detail, issues), issues }, response };
}

/** Checks that an order event is signed by the business that holds the order, and gives the order. */
export async function verifyWebhook<
  Given extends Services | undefined = undefined,
  const Added extends readonly Extension[] = [],
>(
  request: Request,
  options: WebhookOptions<Given, Added>,
): Promise<WebhookOutcome<WebhookBody<OperationsOf<Given, Added>>>> {
  if (!options?.business) throw new TypeError("verifyWebhook() needs the business that may send this event.");
  if (request.bodyUsed)
    throw new TypeError("verifyWebhook() needs the body's bytes, so nothing may read them first.");
  const settings = options as WebhookOptions;
  const { headers, method } = request;
  const agent = readUcpAgent(headers.get("ucp-agent"));
  if (!agent.ok) return refusal("invalid_profile_url", agent.message);
  const body = await readCapped(request.body, settings.maxBytes ?? DEFAULT_MAX_BYTES).catch(
    () => new Uint8Array(),
  );
  if (!body) return refusal("request_too_large", "The body is too large.");
  const payload = new Node(parseJson(body));

  // Only the expected business's profile is ever fetched, whatever the sender names.
  const orderId = payload.at("id").text;
  const expected =
    typeof settings.business === "function"
      ? orderId && (await settings.business(orderId))
      : settings.business;
  const home = expected ? businessProfileUrl(expected) : undefined;
  const sender = new URL(agent.profile);
  if (!home || sender.origin !== home.origin || !sender.pathname.includes(WELL_KNOWN)) {
    return refusal("profile_not_trusted", "The sender is not the business that holds this order.");
  }
  const profiles = await profilesFor(guardFor(home, settings), settings.timeoutMs);
  const { requiredComponents, verifyMessage } = await import("./signatures.js");
  const message = { method, url: settings.url ?? request.url, headers, body };
  // The specification's own webhook leaves UCP-Agent uncovered, and here it does not choose the keys.
  const required = requiredComponents(message).filter((name) => name !== "ucp-agent");
  let release: string;
  let signedBy: string;
  try {
    const profile = await readProfile(profiles, home.href, []);
    release = payload.at("ucp", "version").text ?? profile.ucp.version;
    const keys = profiles.keysAt(releasesOf(profile, home.href).get(release) ?? home.href);
    const signature = await verifyMessage(message, keys, required);
    if (!signature.ok) return refusal(signature.code, signature.message);
    signedBy = signature.keyId;
  } catch (error) {
    const { code, message: detail } = error as ProfileError;
    return refusal(code, "The business's profile could not be read.", [], detail);
  }

  const bindings = Bindings.of(settings.services, settings.extensions);
  const { rest } = bindings.plain;
  const operation = rest.operations.find((name) => rest.describe(name).route === undefined);
  if (operation === undefined) throw new TypeError("These services have no webhook.");
  const result = await converted(payload.value, { from: release, to: bindings.version, operation }, settings);
  if (!result.ok)
    return refusal("not_convertible", `The event has no equal in ${bindings.version}.`, result.issues);
  const { value } = result;
  const checked = bindings
    .checks("response", declaredBy(value))
    .rest.validateRequest(operation, { headers, body: value });
  const issues = checked.ok ? [] : inBody(checked.issues.filter(({ path }) => path[0] === "body"));
  if (issues.length > 0 && !(settings.lenient && orderId))
    return refusal("invalid_request", "The event is not valid.", issues);
  const losses = result.losses.map((loss) => ({ ...loss, direction: "response" as const }));
  const eventId = headers.get("webhook-id") ?? undefined;
  return { ok: true, value: value as never, losses, issues, signedBy, eventId };
}
